/**
 * The expression graph: its derivatives, its switching functions, and the code that is generated
 * from it.
 */
package org.saltus.equations.graph;
