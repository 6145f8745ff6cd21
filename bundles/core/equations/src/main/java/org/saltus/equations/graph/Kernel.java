package org.saltus.equations.graph;

/**
 * A run of generated code. Values pass from one run to the next through {@code shared}. It is a
 * class, since a call through an interface with many implementations is slower.
 */
abstract class Kernel {
  abstract void run(double[] x, double[] p, double[] sides, double[] shared, double[] out);
}
