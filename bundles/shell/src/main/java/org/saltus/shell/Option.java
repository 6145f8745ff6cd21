package org.saltus.shell;

import java.util.List;
import java.util.Locale;

/** Every option of every command. */
enum Option {
  SET("NAME=VALUE", true, "give a parameter a value"),
  START("NAME=VALUE", true, "start a variable at a value"),
  PERIODIC("NAME=PERIOD", true, "make a variable an angle, as in theta=2*pi"),
  ZERO("EXPR", false, "put phase zero where EXPR rises through 0"),
  FREEZE("T", false, "run the model to the time T, and hold t there"),
  FORCING("PERIOD", false, "the period with which t forces the model, if Saltus cannot tell"),
  TOLERANCE("NUMBER", false, "relative error of one step (1e-11)"),
  INTEGRATOR("NAME", false, "use this integrator for every mode"),
  EFFORT("NUMBER", false, "work this many times as long before giving up (1)"),
  SAMPLES("N", false, "sample curves at N even points (200)"),
  NORMALIZE("UNIT", false, "cycle, time or radian: F.z = 1/T (the default), 1 or 2 pi/T"),
  CHECK("", false, "measure the iPRC again by direct perturbation"),
  TIME("T", false, "how long to follow it"),
  AT("NAME=VALUE", true, "the value of each variable"),
  KICK("NAME=VALUE", true, "what is added to a variable"),
  LEVELS("N", false, "how many isochrons, evenly spaced in phase (12)"),
  OVER("NAME=LO:HI:N", true, "an axis of N values, ends included; add :log for equal ratios"),
  THREADS("N", false, "how many threads (one for each core)"),
  SHARD("I/N", false, "compute only the I-th of N parts, counting from 1"),
  RESUME("", false, "keep the rows that --out has already, and compute the rest"),
  COUPLING("NAME", false, "diffusive, or a coupling that the model or a bundle names"),
  DRIVE("TARGET:EXPR", true, "drive a variable or parameter; other.x is the partner's x"),
  FORCE("TARGET:EXPR", true, "force a variable or parameter; phase is the forcing's, in [0, 1)"),
  STRENGTH("E", false, "the factor on the coupling or forcing"),
  DETUNING("D", false, "the second oscillator's frequency less the first's"),
  FROM("PSI", false, "the phase difference to start from, in cycles"),
  SIMULATE("", false, "also simulate the full pair, and compare"),
  IGNORE_JUMPS("", false, "show what a method blind to the jumps would predict"),
  RATIO("N:M", false, "N cycles to M periods of the forcing (1:1)"),
  VARIABLES("NAME,NAME", true, "the variables to show in text and pictures"),
  SHOW("EXPR", true, "add an expression of the model's names to tables and pictures"),
  FULL("", false, "print everything, however long"),
  JSON("", false, "print one JSON object on one line"),
  CSV("", false, "print a table as CSV"),
  OUT("FILE", true, "write a file, of the kind that its extension names"),
  HELP("", false, "show this help");

  /** The options that say which cycle of a model is meant. */
  static final List<Option> OF_CYCLE =
      List.of(SET, START, PERIODIC, ZERO, FREEZE, FORCING, TOLERANCE, INTEGRATOR, EFFORT);

  /** The options of every command. */
  static final List<Option> OF_OUTPUT = List.of(JSON, CSV, OUT, HELP);

  private final String value;
  private final boolean repeatable;
  private final String help;

  Option(String value, boolean repeatable, String help) {
    this.value = value;
    this.repeatable = repeatable;
    this.help = help;
  }

  /** As it is typed. */
  String flag() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  boolean takesValue() {
    return !value.isEmpty();
  }

  boolean isRepeatable() {
    return repeatable;
  }

  /** The flag with a stand-in for its value. */
  String usage() {
    return (flag() + " " + value).strip();
  }

  String help() {
    return help;
  }
}
