package org.saltus.support;

/** The limits on size and nesting that docs/models.md states. */
public final class Limits {
  /** The bytes of a model file, together with all that it includes. */
  public static final int FILE_BYTES = 10 * 1024 * 1024;

  /** The variables of a model. */
  public static final int VARIABLES = 1000;

  /** The depth of brackets in an expression or a JSON file. */
  public static final int NESTING = 500;

  /**
   * The numbers, names and operations of a model, once its functions and arrays are written out.
   */
  public static final int TERMS = 1_000_000;

  /** The parameters, definitions and other entries of a model. */
  public static final int ENTRIES = 200_000;

  private Limits() {}
}
