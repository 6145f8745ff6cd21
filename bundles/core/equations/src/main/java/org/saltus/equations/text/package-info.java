/**
 * From the parts of a model as they were written to the graph, with idle variables, time and totals
 * sorted out.
 */
package org.saltus.equations.text;
