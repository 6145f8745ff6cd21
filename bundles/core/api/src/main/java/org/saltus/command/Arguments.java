package org.saltus.command;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The words after a command's name. A value of the wrong form is refused with the option's name.
 */
@ProviderType
public interface Arguments {
  /** The words that are no options. */
  List<String> operands();

  /** Whether the option was given. */
  boolean has(Option option);

  /** Refuses unless each of these was given. */
  void require(Option... options);

  /** Its values, as they were given. */
  List<String> all(Option option);

  /** Its value, or else the configured default. */
  Optional<String> text(Option option);

  /** That value as a number. */
  Optional<Double> number(Option option);

  /** A part of its value as a number; messages call that {@code what}. */
  double number(String text, String what);

  /** The number of an option that must be given. */
  double required(Option option);

  /** That value as a whole number. */
  Optional<Integer> count(Option option);

  /** A part of its value as a whole number. */
  int count(String text, String what);

  /** Its values, split at commas outside brackets. */
  List<String> items(Option option);

  /** Its NAME=TEXT items. */
  Map<String, String> assignments(Option option);

  /** Its NAME=NUMBER items. */
  Map<String, Double> numbers(Option option);
}
