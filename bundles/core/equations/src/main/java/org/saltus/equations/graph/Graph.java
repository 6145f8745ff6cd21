package org.saltus.equations.graph;

import java.util.Arrays;
import java.util.BitSet;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Switch;
import org.saltus.support.Limits;

/**
 * Expressions as one acyclic graph in which equal subexpressions are one node. A node is an int,
 * and its operands are smaller, so every pass is a loop and no expression is too deep. Not
 * thread-safe.
 */
@SuppressWarnings("EnumOrdinal") // Nodes are packed into ints, which never leave the graph.
public final class Graph {
  /** The node for 0. */
  public static final int ZERO = 0;

  /** The node for 1. */
  public static final int ONE = 1;

  private static final int FIRST_CAPACITY = 64;

  /** Derivatives may be several times the size of the largest model that is read. */
  private static final int MOST_NODES = 8 * Limits.TERMS;

  private Op[] ops = new Op[FIRST_CAPACITY];
  private int[] operands = new int[3 * FIRST_CAPACITY];
  private final BitSet varying = new BitSet();

  /** Open addressing; a slot holds a node plus one. */
  private int[] table = new int[2 * FIRST_CAPACITY];

  private int size;

  /** A graph that holds 0 and 1. */
  public Graph() {
    constant(0);
    constant(1);
  }

  /** The number of nodes. */
  public int size() {
    return size;
  }

  /** A node's operation. */
  public Op op(int node) {
    return ops[node];
  }

  /** Operand 0, 1 or 2 of a node. Operand 0 of a leaf is its index, and of a side its function. */
  public int operand(int node, int which) {
    return operands[3 * node + which];
  }

  /** Whether the node changes with the variables inside a mode. */
  public boolean varies(int node) {
    return varying.get(node);
  }

  /** Whether the node is a number. */
  public boolean isConstant(int node) {
    return ops[node] == Op.CONSTANT;
  }

  /** The number that a constant is. */
  public double value(int node) {
    return Double.longBitsToDouble(
        (long) operand(node, 0) << 32 | (operand(node, 1) & 0xFFFFFFFFL));
  }

  /** The node for a number. */
  public int constant(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    return intern(Op.CONSTANT, (int) (bits >> 32), (int) bits, 0);
  }

  /** The variable, parameter or opaque quantity of this index. */
  public int leaf(Op op, int index) {
    return intern(op, index, 0, 0);
  }

  /** The side of a function. Sides of one function are distinct only if their tags are. */
  public int side(int function, Switch.Kind kind, int tag) {
    return intern(Op.SIDE, function, kind.ordinal(), tag);
  }

  /** What the switch of a side does. */
  public Switch.Kind kind(int side) {
    return Switch.Kind.values()[operand(side, 1)];
  }

  /** Whether the sign of this function is a node already. */
  public boolean hasSign(int function) {
    return table[slot(Op.SIDE, function, Switch.Kind.SIGN.ordinal(), 0)] != 0;
  }

  /** A function of one operand. */
  public int apply(Op op, int a) {
    if (op == Op.NEGATE && ops[a] == Op.NEGATE) {
      return operand(a, 0);
    }
    return isConstant(a) ? constant(op.apply(value(a), 0, 0)) : intern(op, a, 0, 0);
  }

  /** A function of two operands, with those simplifications that lose no digit. */
  public int apply(Op op, int a, int b) {
    if (isConstant(a) && isConstant(b)) {
      return constant(op.apply(value(a), value(b), 0));
    }
    return switch (op) {
      case ADD -> a == ZERO ? b : b == ZERO ? a : intern(op, a, b, 0);
      case SUBTRACT ->
          ops[b] == Op.SUBTRACT && operand(b, 0) == a && isConstant(a) && !isConstant(operand(b, 1))
              ? operand(b, 1)
              : b == ZERO
                  ? a
                  : a == b ? ZERO : a == ZERO ? apply(Op.NEGATE, b) : intern(op, a, b, 0);
      case MULTIPLY -> product(a, b);
      case SCALE -> isConstant(a) ? product(a, b) : intern(op, a, b, 0);
      case DIVIDE -> a == ZERO ? ZERO : b == ONE ? a : intern(op, a, b, 0);
      case POWER -> power(a, b);
      default -> intern(op, a, b, 0);
    };
  }

  /** {@code yes} where the condition is not 0, else {@code no}. */
  public int select(int condition, int yes, int no) {
    if (isConstant(condition)) {
      return value(condition) != 0 ? yes : no;
    }
    return yes == no ? yes : intern(Op.SELECT, condition, yes, no);
  }

  /** The nodes that these are computed from, themselves included; optionally through the sides. */
  public BitSet reach(int[] roots, boolean throughSides) {
    BitSet reached = new BitSet();
    for (int root : roots) {
      reached.set(root);
    }
    for (int node = reached.length() - 1; node >= 0; node = reached.previousSetBit(node - 1)) {
      int count = throughSides && ops[node] == Op.SIDE ? 1 : ops[node].arity();
      for (int k = 0; k < count; k++) {
        reached.set(operand(node, k));
      }
    }
    return reached;
  }

  /**
   * A step times something is a choice: the other factor then need have no value where it is off.
   */
  private int product(int a, int b) {
    if (a == ZERO || b == ZERO) {
      return ZERO;
    }
    if (a == ONE || b == ONE) {
      return a == ONE ? b : a;
    }
    if (ops[a].isIndicator()) {
      return select(a, b, ZERO);
    }
    if (ops[b].isIndicator()) {
      return select(b, a, ZERO);
    }
    return intern(
        isStep(a) || isStep(b) ? Op.SCALE : Op.MULTIPLY, isStep(b) ? b : a, isStep(b) ? a : b, 0);
  }

  private boolean isStep(int node) {
    return ops[node] == Op.SELECT && operand(node, 2) == ZERO;
  }

  private int power(int base, int exponent) {
    double power = isConstant(exponent) ? value(exponent) : Double.NaN;
    if (power >= 0 && power <= 8 && power == Math.rint(power)) {
      int result = ONE;
      for (int k = 0; k < (int) power; k++) {
        result = product(result, base);
      }
      return result;
    }
    return intern(Op.POWER, base, exponent, 0);
  }

  private int slot(Op op, int a, int b, int c) {
    long hash =
        (((op.ordinal() * 0x9E3779B97F4A7C15L + a) * 0x9E3779B97F4A7C15L + b) * 0x9E3779B97F4A7C15L
                + c)
            * 0x9E3779B97F4A7C15L;
    int slot = (int) (hash >>> 33) & (table.length - 1);
    while (table[slot] != 0) {
      int node = table[slot] - 1;
      if (ops[node] == op
          && operand(node, 0) == a
          && operand(node, 1) == b
          && operand(node, 2) == c) {
        break;
      }
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private int intern(Op op, int a, int b, int c) {
    if (size == ops.length) {
      grow();
    }
    int slot = slot(op, a, b, c);
    if (table[slot] == 0) {
      ops[size] = op;
      operands[3 * size] = a;
      operands[3 * size + 1] = b;
      operands[3 * size + 2] = c;
      boolean varies = op == Op.VARIABLE;
      for (int k = 0; k < op.arity(); k++) {
        varies |= varying.get(operand(size, k));
      }
      varying.set(size, varies);
      table[slot] = ++size;
    }
    return table[slot] - 1;
  }

  private void grow() {
    if (size >= MOST_NODES) {
      throw new SaltusException(
          Reason.LIMIT,
          "The model's derivatives have more than 8,000,000 terms. Make the model smaller.");
    }
    ops = Arrays.copyOf(ops, 2 * size);
    operands = Arrays.copyOf(operands, 6 * size);
    table = new int[4 * size];
    for (int node = 0; node < size; node++) {
      table[slot(ops[node], operand(node, 0), operand(node, 1), operand(node, 2))] = node + 1;
    }
  }
}
