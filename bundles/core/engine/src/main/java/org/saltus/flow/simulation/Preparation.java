package org.saltus.flow.simulation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.cycle.State;
import org.saltus.flow.Integrators;
import org.saltus.flow.Scale;
import org.saltus.integration.Integrator;
import org.saltus.model.Clock;
import org.saltus.model.Declaration;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Timing;
import org.saltus.model.Total;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Faults;
import org.saltus.support.Modes;
import org.saltus.support.Names;

/** Puts settings into a model. */
public final class Preparation {
  /**
   * An input that has nearly settled, and will vanish exactly, adds only rounding after this many
   * times as long.
   */
  private static final double TO_FILL = 16;

  private final Model source;
  private final Settings settings;
  private final List<Integrator> ranked;
  private final Integrators integrators;
  private final FormulaCompiler compiler;
  private final ProtocolMemory protocols;
  private final Map<String, Double> values = new HashMap<>();
  private final Map<String, String> angles;

  /** Refuses a name or value in the settings that the model does not know. */
  Preparation(
      Model source,
      Settings settings,
      List<Integrator> integrators,
      FormulaCompiler compiler,
      ProtocolMemory protocols) {
    this.protocols = protocols;
    this.source = source;
    this.settings = settings;
    ranked = integrators;
    this.integrators = new Integrators(integrators, settings);
    this.compiler = compiler;
    Declaration declared = source.declaration();
    Map<String, Double> totals = new LinkedHashMap<>();
    settings
        .parameters()
        .forEach(
            (name, value) -> {
              if (name.toLowerCase(Locale.ROOT).startsWith(Total.PREFIX)
                  && Names.match(name, declared.parameters().keySet()).isEmpty()) {
                totals.put(name, value);
              } else {
                values.put(
                    resolve(name, declared.parameters().keySet(), "parameter", declared, "--start"),
                    value);
              }
            });
    settings
        .start()
        .forEach(
            (name, value) ->
                values.put(
                    resolve(name, declared.variables(), "variable", declared, "--set"), value));
    values.putAll(source.following(values));
    angles = new LinkedHashMap<>(declared.angles());
    settings
        .angles()
        .forEach(
            (name, period) ->
                angles.put(Names.require(name, declared.variables(), "variable"), period));
    if (!totals.isEmpty()) {
      Declaration reduced = autonomous().model().declaration();
      totals.forEach(
          (name, value) ->
              values.put(Names.require(name, reduced.parameters().keySet(), "parameter"), value));
      reduced.totals().stream()
          .filter(total -> values.containsKey(total.parameter()))
          .forEach(this::startWith);
    }
  }

  /**
   * Moves the start to a total that the user has set: by the dependent variable or, if that would
   * turn negative, by all.
   */
  private void startWith(Total total) {
    Map<String, Double> start = starts(values);
    double wanted = values.getOrDefault(total.parameter(), 0.0);
    double dependent = start.getOrDefault(total.dependent(), 0.0) + wanted - total.at(start);
    boolean amounts =
        wanted >= 0
            && total.weights().entrySet().stream()
                .allMatch(
                    each -> each.getValue() > 0 && start.getOrDefault(each.getKey(), 0.0) >= 0);
    if (dependent < 0 && amounts) {
      total
          .weights()
          .keySet()
          .forEach(
              name -> values.put(name, start.getOrDefault(name, 0.0) * wanted / total.at(start)));
    } else {
      values.put(total.dependent(), dependent);
    }
  }

  private Map<String, Double> starts(Map<String, Double> given) {
    Map<String, Double> starts = new HashMap<>(source.declaration().start());
    starts.putAll(source.declaration().discrete());
    starts.putAll(given);
    return starts;
  }

  /** The oscillator with every variable, and any use of t. */
  PreparedOscillator whole() {
    return oscillator(source.whole(values, angles.keySet()), values);
  }

  /** The oscillator that can have a cycle: after any protocol, and without what plays no part. */
  PreparedOscillator autonomous() {
    return autonomous(settings.during());
  }

  /** The same for a search, in which a variable that only tells the time is taken for t too. */
  PreparedOscillator searchable() {
    return autonomous(
        settings.freeze().isPresent()
            ? settings.during()
            : OptionalDouble.of(settings.during().orElse(Double.POSITIVE_INFINITY)));
  }

  private PreparedOscillator autonomous(OptionalDouble during) {
    OptionalDouble forcing =
        settings.forcing().stream()
            .mapToDouble(text -> Protocol.period(whole(), text, compiler))
            .findFirst();
    Optional<Timing> timing =
        during.isPresent()
            ? source.timingDuring(values, angles.keySet(), during.getAsDouble(), forcing)
            : source.timing(values, angles.keySet(), settings.freeze(), forcing);
    Map<String, Double> later = new HashMap<>(values);
    if (timing.isPresent() || settings.freeze().orElse(0) > 0) {
      PreparedOscillator whole = whole();
      double from = timing.map(Timing::from).orElse(settings.freeze().orElse(0));
      Map<String, Double> run =
          afterProtocol(
              timing.filter(this::endsAtOnce).isPresent() ? whole.fired() : whole, from, forcing);
      Map<String, Double> state =
          timing
              .flatMap(each -> endOfFilling(whole, each, run))
              .map(end -> afterProtocol(whole, end, forcing))
              .orElse(run);
      timing = timing.map(each -> each.after(state));
      later.putAll(timing.map(each -> each.start(state)).orElse(state));
      forcing.ifPresent(period -> Protocol.requirePeriodic(whole, from, period));
    } else if (forcing.isPresent() || settings.during().isPresent()) {
      throw Faults.usage(
          "The equations do not use t, so nothing forces them. Leave out "
              + (forcing.isPresent() ? "--forcing." : "--during."));
    }
    Model model = timing.map(Timing::model).orElse(source).specialize(later, angles.keySet());
    model
        .declaration()
        .totals()
        .forEach(total -> later.putIfAbsent(total.parameter(), total.at(starts(later))));
    // A misspelt name is refused before a search, not after it.
    settings
        .zero()
        .ifPresent(zero -> compiler.compile(model, FormulaCompiler.Scope.OWN, List.of(zero)));
    return oscillator(model, later);
  }

  private Map<String, Double> afterProtocol(
      PreparedOscillator whole, double time, OptionalDouble forcing) {
    PeriodSkipping skipping =
        new PeriodSkipping(
            whole,
            now -> source.timingDuring(values, angles.keySet(), now, forcing),
            model -> model.specialize(values, angles.keySet()));
    return protocols.state(whole, time, () -> Protocol.run(whole, time, skipping));
  }

  /**
   * An input that has nearly settled leads to the same cycle as its limit, unless it is still
   * filling a total. Then this is the time by which it has wholly settled.
   */
  private Optional<Double> endOfFilling(
      PreparedOscillator whole, Timing timing, Map<String, Double> state) {
    double end = timing.model().declaration().clock().map(Clock::origin).orElse(0.0);
    if (!(end > timing.from() && timing.from() > 0)) {
      return Optional.empty();
    }
    Declaration declaration = whole.model().declaration();
    double[] x = Vectors.of(replaced(declaration.start(), state));
    double[] p = whole.constants(Vectors.of(replaced(declaration.discrete(), state)));
    double[] rates = new double[x.length];
    whole.model().field(Modes.at(whole.model(), x, p)).evaluate(x, p, rates);
    Map<String, Double> later = new HashMap<>(values);
    later.putAll(timing.start(state));
    for (Total total : timing.model().specialize(later, angles.keySet()).declaration().totals()) {
      double[] weights =
          declaration.variables().stream()
              .mapToDouble(name -> total.weights().getOrDefault(name, 0.0))
              .toArray();
      if (Math.abs(Vectors.dot(weights, rates))
          > settings.tolerance() * Vectors.absoluteDot(weights, rates)) {
        return Optional.of(Math.min(end, TO_FILL * timing.from()));
      }
    }
    return Optional.empty();
  }

  /** Whether t stops at the very start, so that no run fires the resets that it sets off there. */
  private boolean endsAtOnce(Timing timing) {
    return timing.from() == 0
        && (settings.freeze().isPresent()
            || timing
                .model()
                .declaration()
                .clock()
                .filter(clock -> clock.origin() > 0)
                .isPresent());
  }

  private PreparedOscillator oscillator(Model model, Map<String, Double> given) {
    Declaration declaration = model.declaration();
    Map<String, Double> parameters = replaced(declaration.parameters(), given);
    State start =
        State.of(
            Vectors.of(replaced(declaration.start(), given)),
            Vectors.of(replaced(declaration.discrete(), given)));
    double[] p = Vectors.joined(Vectors.of(parameters), start.discrete());
    Map<String, String> kept = new LinkedHashMap<>(angles);
    declaration.angles().forEach(kept::putIfAbsent);
    kept.keySet().retainAll(declaration.variables());
    Model wrapped =
        kept.isEmpty() ? model : withAngles(model, kept, start.variables(), p, compiler);
    return new PreparedOscillator(
        source,
        wrapped,
        settings,
        parameters,
        start,
        integrators,
        Map.copyOf(kept),
        firstScale(wrapped, start.variables(), p),
        false,
        others -> new Preparation(source, others, ranked, compiler, protocols).searchable());
  }

  /** A guess at the scale from a starting point alone. */
  public static Scale firstScale(Model model, double[] x, double[] p) {
    SmoothMap field = model.field(Modes.at(model, x, p));
    double[] slope = new double[x.length];

    field.evaluate(x, p, slope);
    return Scale.atStart(x, slope, field.sparseJacobian(x, p, x.length));
  }

  /** Discrete state is like a parameter and like a variable, so either option may set it. */
  private static String resolve(
      String typed,
      Collection<String> names,
      String kind,
      Declaration declared,
      String otherOption) {
    if (names.contains(typed)) {
      return typed;
    }
    List<String> allowed = new ArrayList<>(names);
    allowed.addAll(declared.discrete().keySet());
    if (Names.match(typed, allowed).isEmpty()
        && (declared.start().containsKey(typed) || declared.parameters().containsKey(typed))) {
      throw new SaltusException(
          Reason.USAGE,
          "'" + typed + "' is not a " + kind + ". Give its value with " + otherOption + ".");
    }
    return Names.require(typed, allowed, kind);
  }

  private static Map<String, Double> replaced(
      Map<String, Double> defaults, Map<String, Double> values) {
    Map<String, Double> result = new LinkedHashMap<>(defaults);
    result.replaceAll(values::getOrDefault);
    return Collections.unmodifiableMap(result);
  }

  private static Model withAngles(
      Model model, Map<String, String> angles, double[] x, double[] p, FormulaCompiler compiler) {
    angles.forEach(
        (name, text) -> {
          Formula period = compiler.compile(model, FormulaCompiler.Scope.OWN, List.of(text));
          double[] value = new double[1];
          double[][] gradient = Matrices.zeros(1, x.length);
          if (period.switches().isEmpty()) {
            period.value(Mode.of()).evaluate(x, p, value);
            period.value(Mode.of()).jacobian(x, p, gradient);
          }
          if (!(value[0] > 0 && Double.isFinite(value[0])) || Matrices.largest(gradient) != 0) {
            throw new SaltusException(
                Reason.USAGE,
                "The period of the angle "
                    + name
                    + " must be a positive constant, such as 2*pi, not "
                    + text
                    + ".");
          }
        });
    int[] indices =
        angles.keySet().stream().mapToInt(model.declaration().variables()::indexOf).toArray();
    return new AngleModel(
        model,
        indices,
        compiler.compile(model, FormulaCompiler.Scope.OWN, List.copyOf(angles.values())));
  }
}
