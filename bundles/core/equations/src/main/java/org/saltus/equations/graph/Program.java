package org.saltus.equations.graph;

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

  void run(double[] x, double[] p, double[] sides, double[] vector) {
    Bytecode code = compiled;
    if (code != null) {
      code.run(x, p, sides, vector);
      return;
    }
    instructions.interpret(x, p, sides, vector);
    int size = instructions.ops().length + instructions.outputs().length;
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
