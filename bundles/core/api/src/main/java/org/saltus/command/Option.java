package org.saltus.command;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.model.Declaration;

/**
 * An option of a command. Immutable; two with one name are equal. The constants are those that the
 * shell itself reads.
 */
public final class Option {
  public static final Option SET =
      repeatable("set", "NAME=VALUE", "give a parameter a value")
          .offering(model -> model.parameters().keySet().stream().map(name -> name + "="));
  public static final Option START =
      repeatable("start", "NAME=VALUE", "start a variable at a value")
          .offering(model -> model.variables().stream().map(name -> name + "="));
  public static final Option PERIODIC =
      repeatable("periodic", "NAME=PERIOD", "make a variable an angle, as in theta=2*pi")
          .offering(model -> model.variables().stream().map(name -> name + "="));
  public static final Option ZERO =
      single("zero", "EXPR", "put phase zero where EXPR rises through 0");
  public static final Option FREEZE =
      single("freeze", "T", "run the model to the time T, and hold t there");
  public static final Option DURING =
      single("during", "T", "keep for ever the forcing that holds at the time T");
  public static final Option FORCING =
      single(
          "forcing", "PERIOD", "the period with which t forces the model, if Saltus cannot tell");
  public static final Option TOLERANCE =
      single("tolerance", "NUMBER", "relative error of one step (1e-11)");
  public static final Option INTEGRATOR =
      single("integrator", "NAME", "use this integrator for every mode");
  public static final Option EFFORT =
      single("effort", "NUMBER", "work this many times as long before giving up (1)");
  public static final Option SAMPLES =
      single("samples", "N", "sample curves at N even points (200)");
  public static final Option NORMALIZE =
      single("normalize", "UNIT", "cycle, time or radian: F.z = 1/T (the default), 1 or 2 pi/T")
          .offering(model -> Stream.of("cycle", "time", "radian"));
  public static final Option VARIABLES =
      repeatable("variables", "NAME,NAME", "the variables to show in text and pictures")
          .offering(model -> model.variables().stream());
  public static final Option SHOW =
      repeatable("show", "EXPR", "add an expression of the model's names to tables and pictures");
  public static final Option FULL = flag("full", "print everything, however long");
  public static final Option JSON = flag("json", "print one JSON object on one line");
  public static final Option CSV = flag("csv", "print a table as CSV");
  public static final Option KEYS =
      repeatable("keys", "KEY,KEY", "keep only these keys of the JSON, and compute no others");
  public static final Option OUT =
      repeatable("out", "FILE", "write a file, of the kind that its extension names");

  /** The options that say which cycle of a model is meant. */
  public static final List<Option> OF_CYCLE =
      List.of(SET, START, PERIODIC, ZERO, FREEZE, DURING, FORCING, TOLERANCE, INTEGRATOR, EFFORT);

  private final String name;
  private final String value;
  private final boolean repeatable;
  private final String help;
  private final Function<Declaration, Stream<String>> choices;

  private Option(
      String name,
      String value,
      boolean repeatable,
      String help,
      Function<Declaration, Stream<String>> choices) {
    this.name = name;
    this.value = value;
    this.repeatable = repeatable;
    this.help = help;
    this.choices = choices;
  }

  /** An option that takes no value. Its name has no leading dashes. */
  public static Option flag(String name, String help) {
    return single(name, "", help);
  }

  /** One that takes a value, for which help shows the stand-in {@code value}. */
  public static Option single(String name, String value, String help) {
    return new Option(name, value, false, help, model -> Stream.empty());
  }

  /** One that may be given several times. */
  public static Option repeatable(String name, String value, String help) {
    return new Option(name, value, true, help, model -> Stream.empty());
  }

  /** This option, with the values that completion offers for a model. */
  public Option offering(Function<Declaration, Stream<String>> values) {
    return new Option(name, value, repeatable, help, values);
  }

  /** As it is typed, such as {@code --set}. */
  public String typed() {
    return "--" + name;
  }

  /** Whether a value follows it. */
  public boolean takesValue() {
    return !value.isEmpty();
  }

  /** Whether it may be given several times. */
  public boolean isRepeatable() {
    return repeatable;
  }

  /** As it is typed, with a stand-in for its value. */
  public String usage() {
    return (typed() + " " + value).strip();
  }

  /** What it does, as a phrase. */
  public String help() {
    return help;
  }

  /** The values that completion offers. */
  public List<String> choices(Declaration model) {
    return choices.apply(model).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Option option && name.equals(option.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
