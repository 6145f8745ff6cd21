/** Graphs: by name, or from files as spreadsheets, NumPy, MATLAB, R and NetworkX save them. */
package org.saltus.network.graph;
