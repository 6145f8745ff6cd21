package org.saltus.equations.graph;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Instructions as hidden classes, which are unloaded with their model. */
final class Bytecode {
  /** HotSpot compiles no method over 8,000 bytes, and an instruction takes at most 40. */
  private static final int PER_METHOD = 190;

  private static final int X = 1;
  private static final int P = 2;
  private static final int SIDES = 3;
  private static final int SHARED = 4;
  private static final int VECTOR = 5;

  private static final int FIRST_LOCAL = 6;
  private static final double[] NOTHING_SHARED = {};
  private static final Set<Op> OWN_METHODS =
      EnumSet.of(
          Op.POWER,
          Op.SCALE,
          Op.REMAINDER,
          Op.SELECT,
          Op.NOT_NEGATIVE,
          Op.POSITIVE,
          Op.ZERO,
          Op.COSH,
          Op.TANH,
          Op.EXPM1,
          Op.ERF,
          Op.ERFC,
          Op.LGAMMA,
          Op.FACTORIAL,
          Op.ASINH,
          Op.DIGAMMA,
          Op.BERNOULLI,
          Op.BERNOULLI_SLOPE,
          Op.LOGISTIC,
          Op.LOGISTIC_SLOPE);

  private final Instructions code;

  /** For a value that a later method needs, its place in the shared array; else -1. */
  private final int[] sharedPlace;

  private final Kernel[] kernels;
  private int sharedCount;

  /** The outputs count as instructions that follow the others. */
  Bytecode(Instructions code) {
    this.code = code;
    int values = code.ops().length;
    int total = values + code.outputs().length;
    sharedPlace = new int[values];
    Arrays.fill(sharedPlace, -1);
    for (int i = 0; i < total; i++) {
      for (int k = 0; k < (i < values ? code.ops()[i].arity() : 1); k++) {
        int used = i < values ? code.operands()[k][i] : code.outputs()[i - values];
        if (used / PER_METHOD != i / PER_METHOD
            && code.ops()[used].arity() > 0
            && sharedPlace[used] < 0) {
          sharedPlace[used] = sharedCount++;
        }
      }
    }
    kernels = new Kernel[(total + PER_METHOD - 1) / PER_METHOD];
    for (int k = 0; k < kernels.length; k++) {
      kernels[k] = define(k * PER_METHOD, Math.min(total, (k + 1) * PER_METHOD));
    }
  }

  void run(double[] x, double[] p, double[] sides, double[] vector) {
    if (kernels.length == 1) {
      kernels[0].run(x, p, sides, NOTHING_SHARED, vector);
      return;
    }
    double[] shared = new double[sharedCount];
    for (Kernel kernel : kernels) {
      kernel.run(x, p, sides, shared, vector);
    }
  }

  private Kernel define(int from, int to) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String kernel = Type.getInternalName(Kernel.class);
    type.visit(Opcodes.V17, Opcodes.ACC_FINAL, kernel + "Code", null, kernel, null);
    MethodVisitor constructor = type.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, kernel, "<init>", "()V", false);
    finish(constructor);
    MethodVisitor run = type.visitMethod(Opcodes.ACC_PUBLIC, "run", "([D[D[D[D[D)V", null, null);
    for (int i = from; i < to; i++) {
      if (i >= code.ops().length) {
        output(run, i - code.ops().length, from);
      } else if (code.ops()[i].arity() > 0) {
        compute(run, i, from);
      }
    }
    finish(run);
    try {
      return (Kernel)
          MethodHandles.lookup()
              .defineHiddenClass(type.toByteArray(), true)
              .lookupClass()
              .getDeclaredConstructor()
              .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("generated code could not be loaded", e);
    }
  }

  private static void finish(MethodVisitor method) {
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
  }

  private void compute(MethodVisitor method, int i, int first) {
    Op op = code.ops()[i];
    for (int k = 0; k < op.arity(); k++) {
      load(method, code.operands()[k][i], first);
    }
    switch (op) {
      case ADD -> method.visitInsn(Opcodes.DADD);
      case SUBTRACT -> method.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> method.visitInsn(Opcodes.DMUL);
      case DIVIDE -> method.visitInsn(Opcodes.DDIV);
      case NEGATE -> method.visitInsn(Opcodes.DNEG);
      default ->
          method.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              Type.getInternalName(OWN_METHODS.contains(op) ? Op.class : Math.class),
              methodName(op),
              "(" + "D".repeat(op.arity()) + ")D",
              false);
    }
    method.visitVarInsn(Opcodes.DSTORE, FIRST_LOCAL + 2 * (i - first));
    if (sharedPlace[i] >= 0) {
      element(method, SHARED, sharedPlace[i]);
      load(method, i, first);
      method.visitInsn(Opcodes.DASTORE);
    }
  }

  private static String methodName(Op op) {
    return switch (op) {
      case NOT_NEGATIVE -> "notNegative";
      case BERNOULLI_SLOPE -> "bernoulliSlope";
      case LOGISTIC_SLOPE -> "logisticSlope";
      default -> op.name().toLowerCase(Locale.ROOT);
    };
  }

  private void output(MethodVisitor method, int index, int first) {
    element(method, VECTOR, index);
    load(method, code.outputs()[index], first);
    method.visitInsn(Opcodes.DASTORE);
  }

  private void load(MethodVisitor method, int value, int first) {
    Op op = code.ops()[value];
    if (op == Op.CONSTANT || op == Op.OPAQUE) {
      method.visitLdcInsn(code.literals()[value]);
    } else if (op.arity() > 0 && value >= first) {
      method.visitVarInsn(Opcodes.DLOAD, FIRST_LOCAL + 2 * (value - first));
    } else {
      int array = op == Op.VARIABLE ? X : op == Op.PARAMETER ? P : op == Op.SIDE ? SIDES : SHARED;
      element(method, array, array == SHARED ? sharedPlace[value] : code.operands()[0][value]);
      method.visitInsn(Opcodes.DALOAD);
    }
  }

  private static void element(MethodVisitor method, int array, int index) {
    method.visitVarInsn(Opcodes.ALOAD, array);
    method.visitLdcInsn(index);
  }
}
