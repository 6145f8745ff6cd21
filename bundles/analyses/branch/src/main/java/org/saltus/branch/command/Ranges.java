package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.saltus.command.Arguments;
import org.saltus.command.Option;
import org.saltus.support.Faults;
import org.saltus.support.Lists;

/** Reads the options that say where to look. */
final class Ranges {
  static final Option AT =
      Option.repeatable("at", "V,V", "give every cycle at these values in full");

  static final Option SWITCH =
      Option.flag(
          "switch",
          "also follow the branches that begin at period doublings, branch points and borders");

  /** A parameter as it was typed, with its range. */
  record Range(String parameter, double low, double high) {}

  private Ranges() {}

  /** The option, offering the parameters of the model. */
  static Option offered(Option over) {
    return over.offering(model -> model.parameters().keySet().stream().map(name -> name + "="));
  }

  /** Its ranges, of which there must be from one to so many. */
  static List<Range> of(Arguments arguments, Option over, int most) {
    arguments.require(over);
    Map<String, String> given = arguments.assignments(over);
    List<Range> ranges = new ArrayList<>();
    given.forEach(
        (name, text) -> {
          String[] ends = text.split(":", -1);
          if (ends.length == 2) {
            ranges.add(
                new Range(
                    name,
                    arguments.number(ends[0], "--over"),
                    arguments.number(ends[1], "--over")));
          }
        });
    if (ranges.isEmpty() || ranges.size() < given.size() || ranges.size() > most) {
      throw Faults.usage(
          "--over needs "
              + (most == 1 ? "one" : "one or two")
              + " NAME=LOW:HIGH, as in --over "
              + given.keySet().stream().findFirst().orElse("a")
              + "=0.1:0.3. A branch chooses its own steps.");
    }
    return ranges;
  }

  static List<Double> at(Arguments arguments, Option at) {
    return Lists.map(arguments.items(at), text -> arguments.number(text, "--at"));
  }
}
