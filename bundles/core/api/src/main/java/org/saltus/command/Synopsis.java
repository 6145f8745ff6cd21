package org.saltus.command;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a command tells the shell about itself.
 *
 * @param operands what follows its name, less the optional options; it begins with MODEL if it
 *     takes one
 * @param summary what it answers, as a phrase
 * @param example a whole command line, without the program's name
 * @param options its options. Those for output are added; a command that lists {@link Option#OUT}
 *     writes those files itself, and one that lists {@link Option#KEYS} chooses its keys itself
 */
public record Synopsis(String operands, String summary, String example, List<Option> options) {
  /** Copies the options. */
  public Synopsis {
    options = List.copyOf(options);
  }

  /** The synopsis of a command on a cycle: these options, then those that choose the cycle. */
  public static Synopsis onCycle(String operands, String summary, String example, Option... own) {
    return new Synopsis(
        operands,
        summary,
        example,
        Stream.concat(Stream.of(own), Option.OF_CYCLE.stream()).toList());
  }
}
