/** Paints a figure as SVG, PNG, a web page or characters on a terminal. */
package org.saltus.report.picture;
