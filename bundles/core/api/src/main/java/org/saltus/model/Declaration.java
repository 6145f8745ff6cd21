package org.saltus.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;

/**
 * A model's names and defaults, as an immutable value. Every map keeps the order of declaration.
 */
public final class Declaration {
  private final String name;
  private final String description;
  private final Map<String, Double> start;
  private final List<String> variables;
  private final Map<String, Double> parameters;
  private final Map<String, Double> discrete;
  private final Map<String, String> angles;
  private final Map<String, Map<String, String>> couplings;
  private final @Nullable PhaseZero phaseZero;
  private final @Nullable Clock clock;
  private final List<Total> totals;
  private final Map<String, String> labels;
  private final String timeUnit;
  private final List<String> warnings;

  private Declaration(Builder builder) {
    name = builder.name;
    description = builder.description;
    start = frozen(builder.start);
    variables = List.copyOf(start.keySet());
    parameters = frozen(builder.parameters);
    discrete = frozen(builder.discrete);
    angles = frozen(builder.angles);
    couplings = frozen(builder.couplings);
    phaseZero = builder.phaseZero;
    clock = builder.clock;
    totals = List.copyOf(builder.totals);
    warnings = List.copyOf(builder.warnings);
    labels = frozen(builder.labels);
    timeUnit = builder.timeUnit;
  }

  /** Begins the declaration of a model with this name. */
  public static Builder named(String name) {
    return new Builder(name);
  }

  /** The name by which commands find the model. */
  public String name() {
    return name;
  }

  /** One line about the model; may be empty. */
  public String description() {
    return description;
  }

  /** The names of the variables, in the order of x. */
  public List<String> variables() {
    return variables;
  }

  /** The variables with their starting values. */
  public Map<String, Double> start() {
    return start;
  }

  /** The parameters with their defaults, in the order of p. */
  public Map<String, Double> parameters() {
    return parameters;
  }

  /** The values that only resets change, with their starts. They follow the parameters in p. */
  public Map<String, Double> discrete() {
    return discrete;
  }

  /** The variables that are angles, with expressions for their periods. */
  public Map<String, String> angles() {
    return angles;
  }

  /** The named couplings: for each, its targets with the expressions that drive them. */
  public Map<String, Map<String, String>> couplings() {
    return couplings;
  }

  /** Where the phase is zero; empty for the default. */
  public Optional<PhaseZero> phaseZero() {
    return Optional.ofNullable(phaseZero);
  }

  /** What t means, if Saltus has settled that. */
  public Optional<Clock> clock() {
    return Optional.ofNullable(clock);
  }

  /** The conserved totals that have been taken out. */
  public List<Total> totals() {
    return totals;
  }

  /** What text and pictures call the variables and parameters whose own names say nothing. */
  public Map<String, String> labels() {
    return labels;
  }

  /** The unit of time, such as {@code h}; empty if the model gives none. */
  public String timeUnit() {
    return timeUnit;
  }

  /** What every user of the model should be told. */
  public List<String> warnings() {
    return warnings;
  }

  private static <V> Map<String, V> frozen(Map<String, V> map) {
    return Collections.unmodifiableMap(new LinkedHashMap<>(map));
  }

  /** Collects a declaration. */
  public static final class Builder {
    private final String name;
    private final Map<String, Double> start = new LinkedHashMap<>();
    private final Map<String, Double> parameters = new LinkedHashMap<>();
    private final Map<String, Double> discrete = new LinkedHashMap<>();
    private final Map<String, String> angles = new LinkedHashMap<>();
    private final Map<String, Map<String, String>> couplings = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<Total> totals = new ArrayList<>();
    private String description = "";
    private final Map<String, String> labels = new LinkedHashMap<>();
    private String timeUnit = "";
    private @Nullable PhaseZero phaseZero;
    private @Nullable Clock clock;

    private Builder(String name) {
      this.name = name;
    }

    /** Sets the one-line description. */
    public Builder description(String text) {
      description = text;
      return this;
    }

    /** Adds a variable with its starting value. */
    public Builder variable(String variable, double value) {
      return declare(start, variable, value);
    }

    /** Adds a parameter with its default. */
    public Builder parameter(String parameter, double value) {
      return declare(parameters, parameter, value);
    }

    /** Adds discrete state with its starting value. Resets must not set it from the variables. */
    public Builder discrete(String state, double value) {
      return declare(discrete, state, value);
    }

    /** Makes a variable an angle, whose period is an expression such as {@code 2*pi}. */
    public Builder angle(String variable, String period) {
      angles.put(variable, period);
      return this;
    }

    /** Adds a named coupling: its targets, with expressions that may use {@code other.NAME}. */
    public Builder coupling(String coupling, Map<String, String> terms) {
      couplings.put(coupling, frozen(terms));
      return this;
    }

    /** Sets where the phase is zero. */
    public Builder phaseZero(PhaseZero zero) {
      phaseZero = zero;
      return this;
    }

    /** Sets what t means. */
    public Builder clock(Clock meaning) {
      clock = meaning;
      return this;
    }

    /** Records a total that has been taken out. Its parameter is declared like any other. */
    public Builder total(Total total) {
      totals.add(total);
      return this;
    }

    /** Gives a name a label. */
    public Builder label(String named, String label) {
      labels.put(named, label);
      return this;
    }

    /** Sets the unit of time. */
    public Builder timeUnit(String unit) {
      timeUnit = unit;
      return this;
    }

    /** Adds a warning. */
    public Builder warning(String text) {
      warnings.add(text);
      return this;
    }

    /** The declaration as collected so far. */
    public Declaration build() {
      return new Declaration(this);
    }

    private Builder declare(Map<String, Double> kind, String key, double value) {
      if (start.containsKey(key) || parameters.containsKey(key) || discrete.containsKey(key)) {
        throw new SaltusException(
            Reason.INPUT,
            "The model " + name + " declares '" + key + "' twice. Rename one of them.");
      }
      kind.put(key, value);
      return this;
    }
  }
}
