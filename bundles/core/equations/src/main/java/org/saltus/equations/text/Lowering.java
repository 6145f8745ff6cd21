package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.saltus.Reason;
import org.saltus.equations.Text;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.Labels;
import org.saltus.equations.graph.Op;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.ExpressionException;
import org.saltus.equations.syntax.TermBudget;
import org.saltus.model.Clock;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Total;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/** Turns expressions into nodes of a graph, resolving names and writing out functions. */
final class Lowering {
  private static final String PARTNER = "other.";
  private static final String FORCING_PHASE = "phase";

  /** Functions that call functions nest too; this keeps the sum within a thread's stack. */
  private static final int DEEPEST = 5 * Limits.NESTING + 16;

  final Graph graph = new Graph();
  final Labels labels = new Labels(graph);

  /** For each opaque leaf, where it stands and what it needs. */
  final List<String> opaque = new ArrayList<>();

  /** The opaque leaves that stand for t. */
  final BitSet times = new BitSet();

  private final Symbols symbols;
  private final Builtins builtins = new Builtins(graph);
  private final Definitions definitions;
  private final TermBudget budget = new TermBudget();
  private final Party own = new Party("", new HashMap<>(), new BitSet());
  private final Party partner = new Party(PARTNER, new HashMap<>(), new BitSet());

  /** The totals of amounts that have been taken out. What is left of one is never negative. */
  final List<Total> pools = new ArrayList<>();

  private int depth;

  /** One of the two oscillators, with the nodes of its definitions by index and arguments. */
  private record Party(String prefix, Map<List<Integer>, Integer> nodes, BitSet done) {}

  private record Context(
      Text text, FormulaCompiler.Scope scope, Party party, List<String> formals, int[] arguments) {}

  Lowering(Symbols symbols) {
    this.symbols = symbols;
    definitions = new Definitions(symbols, new TermBudget());
  }

  int lower(Text text, FormulaCompiler.Scope scope) {
    return located(definitions.parse(text), new Context(text, scope, own, List.of(), new int[0]));
  }

  int lower(Text text) {
    return lower(text, FormulaCompiler.Scope.OWN);
  }

  /** Lowers every definition, so that a fault in an unused one is found too. */
  void checkDefinitions() {
    for (int index = 0; index < symbols.definitions().size(); index++) {
      int[] arguments = new int[symbols.definitions().get(index).formals().size()];
      Arrays.setAll(arguments, k -> graph.leaf(Op.PARAMETER, symbols.constantCount() * 2 + k));
      defined(index, own, arguments);
    }
  }

  int leaf(Symbols.Symbol symbol) {
    return leaf(symbol, own);
  }

  private int leaf(Symbols.Symbol symbol, Party party) {
    boolean variable = symbol.kind() == Symbols.Kind.VARIABLE;
    int shift =
        party.prefix().isEmpty() ? 0 : variable ? symbols.variableCount() : symbols.constantCount();
    int node = graph.leaf(variable ? Op.VARIABLE : Op.PARAMETER, symbol.index() + shift);
    labels.name(node, party.prefix() + symbol.name());
    return node;
  }

  private int located(Expression expression, Context context) {
    try {
      return node(expression, context);
    } catch (ExpressionException e) {
      throw e.located(context.text().places());
    }
  }

  private int node(Expression expression, Context context) {
    if (++depth > DEEPEST) {
      throw new ExpressionException(
          Reason.LIMIT,
          expression.offset(),
          "functions and brackets are nested more than 500 deep here. Give inner parts names of"
              + " their own.");
    }
    budget.spend(expression.offset());
    int[] operands = new int[expression.operands().size()];
    for (int k = 0; k < operands.length; k++) {
      operands[k] = node(expression.operands().get(k), context);
    }
    int node;
    if (expression instanceof Expression.Literal literal) {
      node = graph.constant(literal.value());
    } else if (expression instanceof Expression.Name name) {
      node = name(name, context);
    } else if (expression instanceof Expression.Call call) {
      node = call(call, operands, context);
    } else if (expression instanceof Expression.Prefix prefix) {
      node = builtins.prefix(prefix.operator(), operands[0]);
    } else {
      node = operands[0];
      for (int k = 1; k < operands.length; k++) {
        node =
            builtins.infix(
                ((Expression.Chain) expression).operators().get(k - 1), node, operands[k]);
      }
    }
    depth--;
    return node;
  }

  private int name(Expression.Name name, Context context) {
    String text = name.text();
    int formal = definitions.formal(text, context.formals());
    if (formal >= 0) {
      return context.arguments()[formal];
    }
    if (context.scope() == FormulaCompiler.Scope.FORCED && text.equals(FORCING_PHASE)) {
      int phase = graph.leaf(Op.VARIABLE, symbols.variableCount());
      labels.name(phase, FORCING_PHASE);
      return phase;
    }
    boolean other =
        context.scope() == FormulaCompiler.Scope.PAIR
            && text.regionMatches(true, 0, PARTNER, 0, PARTNER.length());
    Party party = other ? partner : context.party();
    Symbols.Symbol symbol =
        symbols.find(other ? text.substring(PARTNER.length()) : text).orElse(null);
    if (symbol != null && symbol.kind() == Symbols.Kind.FUNCTION) {
      throw new ExpressionException(
          name.offset(), "'" + text + "' is a function. Give it its arguments in brackets.");
    }
    Clock clock = symbols.clock;
    if (clock != null
        && text.equalsIgnoreCase(Clock.NAME)
        && (symbol == null || symbol.name().equals(Clock.NAME))) {
      return graph.apply(
          Op.ADD,
          graph.constant(clock.origin()),
          symbol == null ? Graph.ZERO : leaf(symbol, party));
    }
    if (symbol != null) {
      return symbol.kind() == Symbols.Kind.QUANTITY
          ? defined(symbol.index(), party, new int[0])
          : leaf(symbol, party);
    }
    if (text.equalsIgnoreCase("pi")) {
      return graph.constant(Math.PI);
    }
    if (text.equalsIgnoreCase("t")) {
      int time = opaque(name, "explicit time t", context);
      times.set(time);
      return time;
    }
    List<String> known = new ArrayList<>(context.formals());
    symbols
        .names(kind -> kind != Symbols.Kind.FUNCTION)
        .forEach(each -> known.add((other ? PARTNER : "") + each));
    if (context.scope() == FormulaCompiler.Scope.FORCED) {
      known.add(FORCING_PHASE);
    }
    throw new ExpressionException(
        name.offset(),
        "unknown name '" + Names.shortened(text) + "'. " + Names.suggestion(text, known));
  }

  private int call(Expression.Call call, int[] operands, Context context) {
    Symbols.Symbol symbol =
        symbols
            .find(call.function())
            .filter(found -> found.kind() == Symbols.Kind.FUNCTION)
            .orElse(null);
    String builtin = call.function().toLowerCase(Locale.ROOT);
    if (symbol == null && Builtins.unsupported(builtin).isPresent()) {
      return builtins.around(
          opaque(call, Builtins.unsupported(builtin).orElseThrow(), context), builtin, operands);
    }
    if (symbol == null && !Builtins.names().contains(builtin)) {
      List<String> known = new ArrayList<>(symbols.names(kind -> kind == Symbols.Kind.FUNCTION));
      known.addAll(Builtins.names());
      throw new ExpressionException(
          call.offset(),
          "unknown function '"
              + Names.shortened(call.function())
              + "'. "
              + (symbols.find(call.function()).isPresent()
                  ? "To multiply, write * before the bracket."
                  : Names.suggestion(call.function(), known)));
    }
    int arity =
        symbol == null
            ? Builtins.arity(builtin, operands.length)
            : symbols.definitions().get(symbol.index()).formals().size();
    if (arity != operands.length) {
      throw new ExpressionException(
          call.offset(),
          call.function()
              + " takes "
              + arity
              + (arity == 1 ? " argument" : " arguments")
              + ", not "
              + operands.length
              + "."
              + (operands.length > arity
                  ? " If one of the commas is a decimal comma, write a point."
                  : ""));
    }
    return symbol == null
        ? builtins.call(builtin, operands)
        : defined(symbol.index(), context.party(), operands);
  }

  /** The quantities under a definition are lowered first, in a loop, however long their chain. */
  private int defined(int index, Party party, int[] arguments) {
    if (!party.done().get(index)) {
      for (int inner : definitions.inOrder(index, party.done())) {
        if (symbols.definitions().get(inner).formals().isEmpty()) {
          written(inner, party, new int[0]);
        }
      }
    }
    return written(index, party, arguments);
  }

  private int written(int index, Party party, int[] arguments) {
    List<Integer> key = new ArrayList<>(List.of(index));
    for (int argument : arguments) {
      key.add(argument);
    }
    Integer node = party.nodes().get(key);
    if (node == null) {
      Symbols.Definition definition = symbols.definitions().get(index);
      node =
          located(
              definitions.body(index),
              new Context(
                  definition.body(),
                  FormulaCompiler.Scope.OWN,
                  party,
                  definition.formals(),
                  arguments));
      for (Total pool : pools) {
        if (pool.dependent().equals(definition.name().value())) {
          node =
              graph.apply(
                  Op.REMAINDER, node, leaf(symbols.find(pool.parameter()).orElseThrow(), party));
        }
      }
      party.nodes().put(key, node);
      if (arguments.length == 0) {
        labels.name(node, party.prefix() + definition.name().value());
      }
    }
    return node;
  }

  private int opaque(Expression expression, String need, Context context) {
    opaque.add(context.text().places().apply(expression.offset()) + ": the equations need " + need);
    int node = graph.leaf(Op.OPAQUE, opaque.size() - 1);
    labels.name(node, expression instanceof Expression.Call call ? call.function() + "(...)" : "t");
    return node;
  }

  /** The place of the first of these nodes that Saltus cannot evaluate, and what it needs. */
  Optional<String> unsupported(BitSet nodes) {
    return nodes.stream()
        .filter(node -> graph.op(node) == Op.OPAQUE)
        .mapToObj(node -> opaque.get(graph.operand(node, 0)))
        .findFirst();
  }
}
