package org.saltus.equations.syntax;

/** The two ways of writing expressions. */
public enum Dialect {
  /** JSON models and options: the usual precedence. */
  STANDARD,
  /** XPPAUT: comparisons bind like ^, which groups to the left; "and" like *, and "or" like +. */
  XPPAUT
}
