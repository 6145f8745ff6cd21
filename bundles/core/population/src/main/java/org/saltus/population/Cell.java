package org.saltus.population;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Settings;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Link;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Orbit;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.cycle.State;
import org.saltus.model.Declaration;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.model.Timing;
import org.saltus.model.Total;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;
import org.saltus.support.Modes;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/**
 * An oscillator as a member of a population. It is that of a limit cycle, but for one thing: where
 * the coupling changes a conserved total, it has the variable that the total eliminated. So its
 * states may be longer than the cycle's. Immutable.
 */
public final class Cell {
  /** To see whether a coupling evens out totals, the partner's is made larger by this share. */
  private static final double UNEQUAL_TOTALS = 0.01;

  final FormulaCompiler compiler;
  final Simulator simulator;
  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final @Nullable Conversion conversion;
  private final Lazy<Firing> firing = new Lazy<>(() -> new Firing(this));
  private final Lazy<Orbit> lap = new Lazy<>(this::followLap);

  /**
   * The way between the two sets of variables.
   *
   * @param fromCycle the cell's variables and discrete state, in terms of the cycle's
   * @param toCycle the cycle's variables, parameters and discrete state, in terms of the cell's
   */
  private record Conversion(Formula fromCycle, Formula toCycle) {}

  /** The oscillator of a cycle, with the variables that these of its totals have eliminated. */
  public Cell(LimitCycle cycle, List<Total> totals, FormulaCompiler compiler, Simulator simulator) {
    this.cycle = cycle;
    this.compiler = compiler;
    this.simulator = simulator;
    Oscillator reduced = cycle.oscillator();
    if (totals.isEmpty()) {
      oscillator = reduced;
      conversion = null;
      return;
    }
    Model model = keeping(reduced, totals);
    Declaration full = model.declaration();
    List<String> names = stateNames(full);
    conversion =
        new Conversion(
            compiler.compile(reduced.model(), FormulaCompiler.Scope.OWN, names),
            compiler.compile(model, FormulaCompiler.Scope.OWN, reducedNames(reduced, totals)));
    Settings own = reduced.settings();
    Settings settings = Settings.defaults().withTolerance(own.tolerance()).withEffort(own.effort());
    settings = own.integrator().map(settings::withIntegrator).orElse(settings);
    for (Map.Entry<String, String> angle : own.angles().entrySet()) {
      settings = settings.withAngle(angle.getKey(), angle.getValue());
    }
    for (Map.Entry<String, Double> each : full.parameters().entrySet()) {
      String name = each.getKey();
      settings =
          settings.withParameter(name, reduced.parameters().getOrDefault(name, each.getValue()));
    }
    double[] start = values(conversion.fromCycle(), reduced, cycle.stateAt(anchor(cycle)));
    for (int i = 0; i < start.length; i++) {
      settings = settings.withStart(names.get(i), start[i]);
    }
    oscillator = simulator.prepareWhole(model, settings);
  }

  /** The oscillator of a cycle, as this link acts on it. */
  public static Cell of(
      LimitCycle cycle, Link link, FormulaCompiler compiler, Simulator simulator) {
    return new Cell(
        cycle, ConservedTotals.changed(cycle, link, UNEQUAL_TOTALS), compiler, simulator);
  }

  /**
   * The model as it is analysed, but with these totals left in. A model never eliminates a variable
   * that its caller calls an angle, and only the settings would make one wrap.
   */
  private static Model keeping(Oscillator reduced, List<Total> totals) {
    Set<String> angles = angles(reduced).keySet();
    Set<String> kept = new HashSet<>(angles);
    totals.forEach(total -> kept.add(total.dependent()));
    Settings settings = reduced.settings();
    Optional<Timing> timing =
        settings.freeze().isEmpty()
            ? reduced
                .source()
                .timingDuring(
                    reduced.parameters(),
                    angles,
                    settings.during().orElse(Double.POSITIVE_INFINITY),
                    OptionalDouble.empty())
            : reduced
                .source()
                .timing(reduced.parameters(), angles, settings.freeze(), OptionalDouble.empty());
    Map<String, Double> state = new HashMap<>();
    reduced
        .model()
        .declaration()
        .discrete()
        .keySet()
        .forEach(name -> state.put(name, reduced.start().discrete()[state.size()]));
    return timing
        .map(each -> each.after(state).model())
        .orElse(reduced.source())
        .specialize(reduced.parameters(), kept);
  }

  /**
   * The names in x and p of the reduced model, with each of these totals written out as its sum.
   */
  private static List<String> reducedNames(Oscillator reduced, List<Total> totals) {
    Map<String, String> sums = new HashMap<>();
    for (Total total : totals) {
      sums.put(
          total.parameter(),
          total.weights().entrySet().stream()
              .map(term -> "(" + Numbers.exact(term.getValue()) + ") * " + term.getKey())
              .collect(Collectors.joining(" + ")));
    }
    Declaration declaration = reduced.model().declaration();
    return Stream.of(
            declaration.variables(),
            declaration.parameters().keySet(),
            declaration.discrete().keySet())
        .flatMap(Collection::stream)
        .map(name -> sums.getOrDefault(name, name))
        .toList();
  }

  /** The names of the variables, and then of the discrete state. */
  static List<String> stateNames(Declaration declaration) {
    return Stream.concat(declaration.variables().stream(), declaration.discrete().keySet().stream())
        .toList();
  }

  /** The variables of an oscillator that are angles, with their periods. */
  static Map<String, String> angles(Oscillator oscillator) {
    Declaration declaration = oscillator.model().declaration();
    Map<String, String> angles = new LinkedHashMap<>();
    for (var given : List.of(declaration.angles(), oscillator.settings().angles())) {
      given.forEach(
          (typed, period) ->
              Names.match(typed, declaration.variables())
                  .ifPresent(name -> angles.put(name, period)));
    }
    return angles;
  }

  /** A phase that is far from any crossing. At phase zero a cell is often on a surface. */
  public static double anchor(LimitCycle cycle) {
    return cycle.pieces().get(cycle.anchor()).start() / cycle.period();
  }

  /** The phase in the middle of each of the integrator's steps round a cycle. */
  public static double[] stepPhases(LimitCycle cycle) {
    return cycle.pieces().stream()
        .flatMapToDouble(
            piece -> {
              double[] knots = piece.knots();
              return IntStream.range(1, knots.length)
                  .mapToDouble(
                      k -> (piece.start() + (knots[k - 1] + knots[k]) / 2) / cycle.period());
            })
        .toArray();
  }

  /** The limit cycle, in its own variables. */
  public LimitCycle cycle() {
    return cycle;
  }

  /** The cell alone, in the cell's variables. */
  public Oscillator oscillator() {
    return oscillator;
  }

  Model model() {
    return oscillator.model();
  }

  Firing firing() {
    return firing.get();
  }

  /** One lap of the cycle in the cell's variables, from the phase {@link #lapStart}. */
  public Orbit lap() {
    return lap.get();
  }

  /** The phase at which that lap starts. */
  public double lapStart() {
    return conversion == null ? 0 : anchor(cycle);
  }

  private Orbit followLap() {
    return conversion == null ? cycle : oscillator.simulate(oscillator.start(), cycle.period());
  }

  /** The typical size of each variable. An eliminated one has that of the terms of its total. */
  public double[] scale() {
    double[] scale = cycle.scale();
    if (conversion == null) {
      return scale;
    }
    State state = cycle.stateAt(lapStart());
    Formula formula = conversion.fromCycle();
    double[] p = Modes.constants(cycle.oscillator(), state.discrete());
    SparseMatrix weights =
        formula
            .value(Modes.at(formula, state.variables(), p))
            .sparseJacobian(state.variables(), p, formula.expressions().size());
    double[] sizes = fromCycle(state).variables();
    Arrays.setAll(sizes, i -> Math.max(Math.abs(sizes[i]), weights.absoluteDot(i, scale)));
    return Arrays.stream(sizes).map(size -> size > 0 ? size : 1).toArray();
  }

  /** The cell's state at a phase of the cycle. */
  public State stateAt(double phase) {
    return fromCycle(cycle.stateAt(phase));
  }

  /** A state in the cycle's variables, as one of the cell. */
  State fromCycle(State state) {
    return conversion == null
        ? state
        : ends(values(conversion.fromCycle(), cycle.oscillator(), state), oscillator);
  }

  /** A state of the cell, in the cycle's variables. It forgets how far a total has moved. */
  State toCycle(State state) {
    return conversion == null
        ? state
        : ends(values(conversion.toCycle(), oscillator, state), cycle.oscillator());
  }

  private static double[] values(Formula formula, Oscillator of, State state) {
    return Modes.values(
        formula,
        formula.expressions().size(),
        state.variables(),
        Modes.constants(of, state.discrete()));
  }

  /** The state whose variables begin these values, and whose discrete state ends them. */
  private static State ends(double[] values, Oscillator of) {
    Declaration declaration = of.model().declaration();
    return State.of(
        Arrays.copyOf(values, declaration.variables().size()),
        Arrays.copyOfRange(values, values.length - declaration.discrete().size(), values.length));
  }

  /** A coupling that was made for the cycle's model, as it acts between two such cells. */
  public ResolvedDrive resolve(Drive drive) {
    Formula formula = drive.formula();
    if (conversion != null) {
      formula =
          formula.expressions().isEmpty()
              ? new Converted(formula, conversion.toCycle())
              : compiler.compile(model(), FormulaCompiler.Scope.PAIR, formula.expressions());
    }
    return ResolvedDrive.ofCoupling(
        new Drive(drive.label(), drive.targets(), formula), model(), compiler);
  }

  /** A coupling in Java, which is shown the two cells in the cycle's variables. */
  private final class Converted implements Formula {
    private final Formula formula;
    private final Formula toCycle;

    Converted(Formula formula, Formula toCycle) {
      this.formula = formula;
      this.toCycle = toCycle;
    }

    @Override
    public SmoothMap value(Mode mode) {
      return converted(formula.value(mode));
    }

    @Override
    public List<Switch> switches() {
      return formula.switches();
    }

    @Override
    public SmoothMap switching(Mode mode) {
      return converted(formula.switching(mode));
    }

    private SmoothMap converted(SmoothMap function) {
      int n = cycle.scale().length;
      int count = toCycle.expressions().size();
      return (x, p, out) -> {
        double[] own = Modes.values(toCycle, count, half(x, 0), half(p, 0));
        double[] other = Modes.values(toCycle, count, half(x, 1), half(p, 1));
        function.evaluate(
            Vectors.joined(Arrays.copyOf(own, n), Arrays.copyOf(other, n)),
            Vectors.joined(Arrays.copyOfRange(own, n, count), Arrays.copyOfRange(other, n, count)),
            out);
      };
    }

    private static double[] half(double[] values, int which) {
      return Arrays.copyOfRange(values, which * values.length / 2, (which + 1) * values.length / 2);
    }
  }
}
