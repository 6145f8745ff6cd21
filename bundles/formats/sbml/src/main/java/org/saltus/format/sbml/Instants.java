package org.saltus.format.sbml;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Operator;

/**
 * The equalities that make a trigger true for an instant, each with the rest that must hold then.
 */
final class Instants {
  /**
   * A comparison that is met at the very instant is decided by this share of its sides, as written.
   */
  private static final double MARGIN = 1e-10;

  private final Motion motion;
  private final Formulas formulas;
  private final Start start;

  /** An equality as the difference of its sides, and any guard. */
  record Instant(Expression gap, @Nullable Expression guard) {}

  Instants(Motion motion, Formulas formulas, Start start) {
    this.motion = motion;
    this.formulas = formulas;
    this.start = start;
  }

  /**
   * Those of a condition; none if it has no such equality, and a refusal if it cannot be taken
   * apart.
   */
  List<Instant> of(Element condition) {
    List<Element> terms = Motion.joinedBy("or", condition);
    if (!motion.restsOnPassing(condition) && motion.passing(condition).isEmpty()) {
      return List.of();
    }
    List<Instant> instants = terms.stream().flatMap(term -> ofConjunction(term).stream()).toList();
    if (instants.size() < terms.size() || (terms.size() > 1 && !areDistinctTimes(terms))) {
      throw condition.unsupported(
          "an equality that holds for only an instant inside a larger trigger",
          "Write it with geq or leq, or give it an event of its own.");
    }
    return instants;
  }

  /** Two equalities that could hold at once would run the event twice. */
  private boolean areDistinctTimes(List<Element> terms) {
    return terms.stream()
            .flatMap(term -> motion.passing(term).stream())
            .flatMapToDouble(
                sides -> {
                  int clock = MathMl.bare(sides.get(0)).name().equals("csymbol") ? 0 : 1;
                  return MathMl.bare(sides.get(clock))
                              .attribute("definitionURL")
                              .filter(url -> url.endsWith("time"))
                              .isPresent()
                          && MathMl.bare(sides.get(1 - clock)).name().equals("cn")
                      ? start.number(sides.get(1 - clock)).stream()
                      : DoubleStream.empty();
                })
            .distinct()
            .count()
        == terms.size();
  }

  private Optional<Instant> ofConjunction(Element term) {
    Map<Boolean, List<Element>> parts =
        Motion.joinedBy("and", term).stream()
            .collect(Collectors.partitioningBy(part -> motion.passing(part).isPresent()));
    List<Element> equalities = parts.getOrDefault(true, List.of());
    List<Element> rest = parts.getOrDefault(false, List.of());
    if (equalities.size() != 1 || rest.stream().anyMatch(motion::restsOnPassing)) {
      return Optional.empty();
    }
    List<Element> sides = motion.passing(equalities.get(0)).orElseThrow();
    return Optional.of(
        new Instant(
            Trees.join(Operator.MINUS, formulas.of(sides.get(0)), formulas.of(sides.get(1))),
            rest.isEmpty()
                ? null
                : Trees.chain(Operator.AND, rest.stream().map(this::guard).toList(), Trees.ONE)));
  }

  private Expression guard(Element part) {
    String operator = Motion.operator(part);
    List<Element> sides = Motion.operands(part);
    if (!Set.of("gt", "geq", "lt", "leq").contains(operator) || sides.size() != 2) {
      return formulas.of(part);
    }
    int high = operator.startsWith("g") ? 0 : 1;
    Expression above = formulas.of(sides.get(high));
    Expression below = formulas.of(sides.get(1 - high));
    Expression margin =
        Trees.times(
            Trees.number(operator.endsWith("eq") ? -MARGIN : MARGIN),
            Trees.call("hypot", above, below));
    return Trees.join(
        operator.endsWith("eq") ? Operator.AT_LEAST : Operator.GREATER,
        Trees.join(Operator.MINUS, above, below),
        margin);
  }
}
