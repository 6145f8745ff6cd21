package org.saltus.equations;

/**
 * A name and the expression that goes with it.
 *
 * @param target the name; for a function, its head, such as {@code f(s)}
 * @param expression the expression, in the syntax of JSON model files
 */
public record Assignment(Text target, Text expression) {}
