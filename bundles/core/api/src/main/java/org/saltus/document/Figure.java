package org.saltus.document;

import java.util.List;

/**
 * Plots in a grid, under a title.
 *
 * @param title the title
 * @param plots the plots, row by row
 */
public record Figure(String title, List<Plot> plots) {}
