/** The command simulate and its document. */
package org.saltus.flow.command;
