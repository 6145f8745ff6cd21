package org.saltus.equations.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates instructions, from any thread. It compiles them to bytecode once they have been used
 * enough to repay it; both ways do the same arithmetic, to the last bit.
 */
final class Program {
  /** Loading the assembler costs about as much as interpreting this many instructions. */
  static final int WORK_BEFORE_COMPILING = 400_000;

  /** More generated code than this would overfill the JIT compiler's cache. */
  private static final int MOST_COMPILED = 300_000;

  private static final double[] NO_VECTOR = {};
  private static final double[][] NO_MATRIX = {};

  private final Instructions instructions;
  private volatile @Nullable Bytecode compiled;

  /** Counted without a lock: a lost update only delays the compilation. */
  private long work;

  Program(Instructions instructions) {
    this.instructions = instructions;
  }

  /**
   * How many times slower code of this size runs: large code stays outside the processor's cache,
   * or is never compiled.
   */
  static int slowness(int size) {
    return size > MOST_COMPILED / 30 ? 8 : 1;
  }

  void vector(double[] x, double[] p, double[] sides, double[] out) {
    run(x, p, sides, out, NO_MATRIX);
  }

  void matrix(double[] x, double[] p, double[] sides, double[][] out) {
    for (double[] row : out) {
      Arrays.fill(row, 0);
    }
    run(x, p, sides, NO_VECTOR, out);
  }

  private void run(double[] x, double[] p, double[] sides, double[] vector, double[][] matrix) {
    Bytecode code = compiled;
    if (code != null) {
      code.run(x, p, sides, vector, matrix);
      return;
    }
    instructions.interpret(x, p, sides, vector, matrix);
    int size = instructions.ops().length + instructions.outputs().size();
    work += size;
    if (work > WORK_BEFORE_COMPILING + 100L * size && size <= MOST_COMPILED) {
      compile();
    }
  }

  private synchronized void compile() {
    if (compiled == null) {
      compiled = new Bytecode(instructions);
    }
  }
}
