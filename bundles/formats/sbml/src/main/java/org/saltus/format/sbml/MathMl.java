package org.saltus.format.sbml;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.equations.syntax.Dialect;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Operator;
import org.saltus.equations.syntax.Printer;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/** Turns SBML's MathML into expressions. */
final class MathMl {
  /** As SBML Level 3 fixes it. */
  private static final double AVOGADRO = 6.02214179e23;

  private static final Map<String, Operator> COMPARISONS =
      Map.of(
          "eq",
          Operator.EQUAL,
          "neq",
          Operator.UNEQUAL,
          "gt",
          Operator.GREATER,
          "lt",
          Operator.LESS,
          "geq",
          Operator.AT_LEAST,
          "leq",
          Operator.AT_MOST);

  /** The functions of one operand that Saltus has, with its names for them. */
  private static final Map<String, String> BUILT_IN =
      table(
          "sin=sin;cos=cos;tan=tan;sinh=sinh;cosh=cosh;tanh=tanh;arcsin=asin;arccos=acos;arctan=atan;exp=exp;ln=ln;abs=abs;floor=floor;ceiling=ceil;arcsinh=asinh;factorial=factorial");

  /** The others, which a model that uses them gets as definitions in x, or in x and y. */
  private static final Map<String, String> DEFINED =
      table(
          "sec=1/cos(x);csc=1/sin(x);cot=1/tan(x);sech=1/cosh(x);csch=1/sinh(x);coth=1/tanh(x);arcsec=acos(1/x);arccsc=asin(1/x);arccot=atan(1/x);"
              + "arccosh=log1p(x-1+sqrt(x-1)*sqrt(x+1));arctanh=(log1p(x)-log1p(-x))/2;arcsech=log1p((1-x+sqrt((1-x)*(1+x)))/x);arccsch=asinh(1/x);"
              + "arccoth=log1p(2/(x-1))/2;quotient=if(x/y<0,ceil(x/y),floor(x/y));rem=x-y*if(x/y<0,ceil(x/y),floor(x/y))");

  /** What names and symbols stand for. */
  interface Scope {
    /** The value of an identifier, which this element holds. */
    Expression value(Element where, String id);

    /** Its rate of change. */
    Expression rate(Element where, String id);

    Expression time();

    /** A call of one of the model's functions. */
    Expression call(Element where, String id, List<Expression> operands);

    /** The name of a function with this head and body, which is defined if it is new. */
    String helper(String name, String formals, String body);
  }

  private final Scope scope;
  private int depth;

  private MathMl(Scope scope) {
    this.scope = scope;
  }

  static Expression translate(Element math, Scope scope) {
    return new MathMl(scope).expression(math);
  }

  private static Map<String, String> table(String entries) {
    return Pattern.compile(";")
        .splitAsStream(entries)
        .collect(
            Collectors.toMap(
                entry -> entry.substring(0, entry.indexOf('=')),
                entry -> entry.substring(entry.indexOf('=') + 1)));
  }

  /** Whether a model's function of this name could be taken for one that a translation calls. */
  static boolean isBuiltIn(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return BUILT_IN.containsValue(lower)
        || Set.of("sqrt", "log10", "log1p", "lgamma", "min", "max", "delay").contains(lower);
  }

  /** The identifier in a ci element. */
  static String id(Element element) {
    if (!element.name().equals("ci") || element.text().toString().isBlank()) {
      throw element.fault("expected a name in <ci> here, but found <" + element.name() + ">.");
    }
    return element.text().toString().strip();
  }

  /** An element without any semantics that is wrapped round it. */
  static Element bare(Element element) {
    return element.name().equals("semantics") && !element.children().isEmpty()
        ? bare(element.children().get(0))
        : element;
  }

  private static String symbol(Element element) {
    return element.required("definitionURL").replaceFirst("(?s).*/", "");
  }

  private Expression expression(Element wrapped) {
    Element element = bare(wrapped);
    return switch (element.name()) {
      case "cn" -> Trees.number(number(element));
      case "ci" -> scope.value(element, id(element));
      case "true" -> Trees.ONE;
      case "false" -> Trees.ZERO;
      case "pi" -> Trees.number(Math.PI);
      case "exponentiale" -> Trees.number(Math.E);
      case "infinity" -> Trees.number(Double.POSITIVE_INFINITY);
      case "notanumber" -> Trees.number(Double.NaN);
      case "csymbol" ->
          switch (symbol(element)) {
            case "time" -> scope.time();
            case "avogadro" -> Trees.number(AVOGADRO);
            default ->
                throw element.fault(
                    "the symbol '"
                        + Names.shortened(symbol(element))
                        + "' is not a value that SBML's core has.");
          };
      case "piecewise" -> piecewise(element);
      case "apply" -> apply(element);
      default ->
          throw element.fault(
              "<"
                  + Names.shortened(element.name())
                  + "> is not a value in SBML's MathML. Expected <apply>, <ci>, <cn> or"
                  + " <piecewise>.");
    };
  }

  private static double number(Element element) {
    String[] parts = element.text().toString().split("\n", -1);
    String type = element.attribute("type").orElse("real");
    boolean two = type.equals("e-notation") || type.equals("rational");
    if (parts.length != (two ? 2 : 1) || element.number("base").orElse(10.0) != 10) {
      throw element.fault(
          "a <cn> of the type "
              + Names.shortened(type)
              + " needs "
              + (two ? "two numbers with <sep/> between them" : "one number")
              + ", in base 10.");
    }
    return !two
        ? element.parsed(parts[0])
        : type.equals("rational")
            ? element.parsed(parts[0]) / element.parsed(parts[1])
            : element.parsed(parts[0].strip() + "e" + parts[1].strip());
  }

  private List<Expression> operands(Element element, List<Element> children, int count) {
    if (count >= 0 && children.size() != count) {
      throw element.fault(
          "<"
              + element.name()
              + "> takes "
              + count
              + (count == 1 ? " operand" : " operands")
              + ", not "
              + children.size()
              + ".");
    }
    return children.stream().map(this::expression).toList();
  }

  private Expression piecewise(Element element) {
    depth += element.children().size();
    if (depth > 2 * Limits.NESTING) {
      throw element.refusal(
          Reason.LIMIT,
          "there are more than 1,000 pieces within each other here. Split the formula.");
    }
    Expression value =
        element
            .child("otherwise")
            .map(rest -> operands(rest, rest.children(), 1).get(0))
            .orElse(Trees.number(Double.NaN));
    for (int k = element.children().size() - 1; k >= 0; k--) {
      Element piece = element.children().get(k);
      if (piece.name().equals("piece")) {
        List<Expression> parts = operands(piece, piece.children(), 2);
        value = Trees.call("if", parts.get(1), parts.get(0), value);
      } else if (!piece.name().equals("otherwise")) {
        throw piece.fault(
            "expected <piece> or <otherwise> here, but found <"
                + Names.shortened(piece.name())
                + ">.");
      }
    }
    depth -= element.children().size();
    return value;
  }

  private Expression apply(Element element) {
    if (element.children().isEmpty()) {
      throw element.fault("this <apply> is empty. Give it an operator and its operands.");
    }
    Element head = bare(element.children().get(0));
    String name = head.name();
    String qualifier = name.equals("root") ? "degree" : name.equals("log") ? "logbase" : "";
    List<Element> rest =
        element.children().stream()
            .skip(1)
            .filter(child -> !child.name().equals(qualifier))
            .toList();
    IntFunction<List<Expression>> take = count -> operands(head, rest, count);
    Optional<Expression> qualified =
        element.child(qualifier).map(each -> operands(each, each.children(), 1).get(0));
    return switch (name) {
      case "ci" -> scope.call(head, id(head), take.apply(-1));
      case "csymbol" -> special(head, rest);
      case "plus" -> Trees.chain(Operator.PLUS, take.apply(-1), Trees.ZERO);
      case "times" -> Trees.chain(Operator.TIMES, take.apply(-1), Trees.ONE);
      case "minus" ->
          rest.size() == 1
              ? Trees.negated(take.apply(1).get(0))
              : Trees.chain(Operator.MINUS, take.apply(2), Trees.ZERO);
      case "divide" -> Trees.chain(Operator.OVER, take.apply(2), Trees.ZERO);
      case "power" -> Trees.chain(Operator.POWER, take.apply(2), Trees.ZERO);
      case "root" ->
          qualified
              .filter(degree -> !degree.equals(Trees.number(2)))
              .map(
                  degree ->
                      Trees.join(
                          Operator.POWER, take.apply(1).get(0), Trees.over(Trees.ONE, degree)))
              .orElseGet(() -> Trees.call("sqrt", take.apply(1).get(0)));
      case "log" ->
          qualified
              .filter(base -> !base.equals(Trees.number(10)))
              .map(
                  base ->
                      Trees.over(Trees.call("ln", take.apply(1).get(0)), Trees.call("ln", base)))
              .orElseGet(() -> Trees.call("log10", take.apply(1).get(0)));
      case "min", "max" ->
          rest.size() < 2
              ? take.apply(1).get(0)
              : new Expression.Call(name, take.apply(-1), head.offset());
      case "and", "or", "xor", "not", "implies" ->
          logic(name, take.apply(name.equals("not") ? 1 : name.equals("implies") ? 2 : -1));
      default -> COMPARISONS.containsKey(name) ? comparison(head, rest) : function(head, take);
    };
  }

  private static Expression logic(String name, List<Expression> operands) {
    return switch (name) {
      case "not" -> Trees.not(operands.get(0));
      case "implies" -> Trees.join(Operator.OR, Trees.not(operands.get(0)), operands.get(1));
      case "xor" ->
          Trees.chain(
              Operator.UNEQUAL,
              Stream.concat(
                      Stream.of(Trees.ZERO),
                      operands.stream().map(each -> Trees.not(Trees.not(each))))
                  .toList(),
              Trees.ZERO);
      default ->
          operands.size() == 1
              ? Trees.not(Trees.not(operands.get(0)))
              : name.equals("and")
                  ? Trees.chain(Operator.AND, operands, Trees.ONE)
                  : Trees.chain(Operator.OR, operands, Trees.ZERO);
    };
  }

  /**
   * A comparison of more than two operands is a function, so that none of them is written twice.
   */
  private Expression comparison(Element head, List<Element> rest) {
    Operator operator = Objects.requireNonNull(COMPARISONS.get(head.name()));
    List<Expression> operands = operands(head, rest, rest.size() < 2 ? 2 : -1);
    if (operands.size() == 2) {
      return Trees.chain(operator, operands, Trees.ZERO);
    }
    List<String> formals = IntStream.range(0, operands.size()).mapToObj(k -> "x" + k).toList();
    Expression body =
        Trees.chain(
            Operator.AND,
            IntStream.range(1, formals.size())
                .mapToObj(
                    k ->
                        Trees.join(
                            operator, Trees.name(formals.get(k - 1)), Trees.name(formals.get(k))))
                .toList(),
            Trees.ONE);
    return new Expression.Call(
        scope.helper(
            head.name() + formals.size(),
            String.join(", ", formals),
            Printer.print(body, Dialect.STANDARD)),
        operands,
        head.offset());
  }

  private Expression function(Element head, IntFunction<List<Expression>> take) {
    String own = BUILT_IN.get(head.name());
    String body = DEFINED.get(head.name());
    if (own != null) {
      return new Expression.Call(own, take.apply(1), head.offset());
    }
    if (body == null) {
      throw head.fault(
          "<"
              + Names.shortened(head.name())
              + "> is not an operator of SBML's MathML. "
              + Names.suggestion(
                  head.name(),
                  List.of(
                      "plus", "minus", "times", "divide", "power", "root", "exp", "ln", "log")));
    }
    boolean two = body.contains("y");
    return new Expression.Call(
        scope.helper(head.name(), two ? "x, y" : "x", body),
        take.apply(two ? 2 : 1),
        head.offset());
  }

  private Expression special(Element head, List<Element> rest) {
    if (symbol(head).equals("rateOf") && rest.size() == 1) {
      return scope.rate(rest.get(0), id(bare(rest.get(0))));
    }
    if (symbol(head).equals("delay")) {
      return new Expression.Call("delay", operands(head, rest, 2), head.offset());
    }
    throw head.unsupported(
        "the function '" + Names.shortened(symbol(head)) + "' in this way",
        "SBML's core has delay(x, d) and rateOf(x).");
  }
}
