/** Writes a document as text, JSON or CSV, and hands its figure to the painters. */
package org.saltus.report.text;
