package org.saltus.equations.graph;

/** A run of generated code. Values pass from one run to the next through {@code shared}. */
interface Kernel {
  void run(double[] x, double[] p, double[] sides, double[] shared, double[] out);
}
