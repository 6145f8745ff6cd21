package org.saltus.equations.graph;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.saltus.support.Numbers;

/** Writes a node briefly, for naming a switching surface to the user. */
public final class Labels {
  private static final int LONGEST = 72;
  private static final int DEEPEST = 12;

  private final Graph graph;
  private final Map<Integer, String> names = new HashMap<>();

  /** Labels the nodes of this graph. */
  public Labels(Graph graph) {
    this.graph = graph;
  }

  /** Gives a node a name, unless it has one or is a number. */
  public void name(int node, String name) {
    if (!graph.isConstant(node)) {
      names.putIfAbsent(node, name);
    }
  }

  /** The node as text, cut short if it is long. */
  public String of(int node) {
    StringBuilder out = new StringBuilder();
    write(node, 0, 0, out);
    return out.length() > LONGEST ? out.substring(0, LONGEST) + "..." : out.toString();
  }

  private void write(int node, int needed, int depth, StringBuilder out) {
    Op op = graph.op(node);
    if (out.length() > LONGEST) {
      return;
    }
    if (names.containsKey(node) || op == Op.CONSTANT || depth > DEEPEST) {
      out.append(
          op == Op.CONSTANT ? Numbers.brief(graph.value(node)) : names.getOrDefault(node, "..."));
      return;
    }
    int precedence =
        switch (op) {
          case ADD, SUBTRACT -> 1;
          case MULTIPLY, SCALE, DIVIDE, NEGATE -> 2;
          case POWER -> 3;
          default -> 0;
        };
    if (precedence == 0) {
      out.append(functionName(node)).append('(');
      for (int k = 0; k < Math.max(op.arity(), op == Op.SIDE ? 1 : 0); k++) {
        write(graph.operand(node, k), 0, depth + 1, out.append(k > 0 ? ", " : ""));
      }
      out.append(')');
      return;
    }
    out.append(precedence < needed ? "(" : "");
    if (op != Op.NEGATE) {
      write(graph.operand(node, 0), op == Op.POWER ? precedence + 1 : precedence, depth + 1, out);
    }
    out.append(
        switch (op) {
          case ADD -> " + ";
          case SUBTRACT -> " - ";
          case DIVIDE -> "/";
          case POWER -> "^";
          case NEGATE -> "-";
          default -> "*";
        });
    write(graph.operand(node, op == Op.NEGATE ? 0 : 1), precedence + 1, depth + 1, out);
    out.append(precedence < needed ? ")" : "");
  }

  private String functionName(int node) {
    return switch (graph.op(node)) {
      case SIDE -> graph.kind(node).counts() ? "floor" : "sign";
      case NOT_NEGATIVE -> "heav";
      case ZERO -> "not";
      case SELECT -> "if";
      default -> graph.op(node).name().toLowerCase(Locale.ROOT);
    };
  }
}
