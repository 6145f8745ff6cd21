package org.saltus.population;

/**
 * What one term of a drive acts on.
 *
 * @param variable whether it is a variable, not a parameter
 * @param index its index in x or in p
 */
public record Target(boolean variable, int index) {}
