package org.saltus.shell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.saltus.command.Arguments;
import org.saltus.command.Option;
import org.saltus.support.Faults;
import org.saltus.support.Names;
import org.saltus.support.Numbers;
import org.saltus.support.file.Decoding;

/** The words after a command's name, checked against its options. */
final class ParsedArguments implements Arguments {
  private final NamedCommand command;
  private final Map<String, String> defaults;
  private final List<Object> operands = new ArrayList<>();
  private final Map<Option, List<String>> values = new HashMap<>();

  ParsedArguments(NamedCommand command, List<?> words, Map<String, String> defaults) {
    this.defaults = defaults;
    this.command = command;
    Iterator<?> remaining = words.iterator();
    while (remaining.hasNext()) {
      Object word = remaining.next();
      if (word == null) {
        throw Faults.usage("An argument has no value. Is a variable of the script misspelt?");
      }
      String text = word instanceof CharSequence ? word.toString() : "";
      if (text.startsWith("-") && text.length() > 1) {
        option(text.equals("-h") ? "--help" : text, remaining);
      } else {
        operands.add(word);
      }
    }
  }

  private void option(String text, Iterator<?> remaining) {
    int equals = text.indexOf('=');
    String flag = equals < 0 ? text : text.substring(0, equals);
    List<String> flags = command.options().stream().map(Option::typed).toList();
    if (!flags.contains(flag)) {
      throw Faults.usage(
          "Unknown option '"
              + Names.shortened(flag)
              + "' for "
              + command.name()
              + ". "
              + Names.suggestion(flag, flags));
    }
    Option option = command.options().get(flags.indexOf(flag));
    if (has(option) && !option.isRepeatable()) {
      throw Faults.usage(flag + " is given twice. Give it once.");
    }
    if (!option.takesValue() && equals >= 0) {
      throw Faults.usage(flag + " takes no value.");
    }
    Object value =
        !option.takesValue()
            ? ""
            : equals >= 0
                ? text.substring(equals + 1)
                : remaining.hasNext() ? remaining.next() : null;
    if (value == null || flags.contains(value.toString())) {
      throw Faults.usage(flag + " needs a value: " + option.usage() + ".");
    }
    values
        .computeIfAbsent(option, key -> new ArrayList<>())
        .add(
            option.equals(Option.OUT)
                ? value.toString()
                : Decoding.plain(value.toString()).strip());
  }

  @Override
  public List<String> operands() {
    return operands.stream().map(Object::toString).toList();
  }

  /** The operands as a script passed them: texts, models or results. */
  List<Object> passed() {
    return operands;
  }

  @Override
  public boolean has(Option option) {
    return values.containsKey(option);
  }

  @Override
  public List<String> all(Option option) {
    return values.getOrDefault(option, List.of());
  }

  @Override
  public Optional<String> text(Option option) {
    return all(option).stream()
        .findFirst()
        .or(() -> Optional.ofNullable(defaults.get(option.typed())));
  }

  /** An option as messages name it, which may have come from the configuration. */
  private String source(Option option) {
    return has(option)
        ? option.typed()
        : "In the configuration org.saltus, " + option.typed().substring(2);
  }

  @Override
  public void require(Option... options) {
    for (Option option : options) {
      if (!has(option)) {
        throw Faults.usage(
            command.name() + " needs " + option.usage() + " here, as in: " + command.example());
      }
    }
  }

  @Override
  public Optional<Double> number(Option option) {
    return text(option).map(text -> number(text, source(option)));
  }

  @Override
  public double required(Option option) {
    require(option);
    return number(option).orElseThrow();
  }

  @Override
  public Optional<Integer> count(Option option) {
    return text(option).map(text -> count(text, source(option)));
  }

  @Override
  public int count(String text, String what) {
    double value = number(text, what);
    if (value != Math.rint(value) || Math.abs(value) > Integer.MAX_VALUE) {
      throw Faults.usage(what + " needs a whole number, not '" + text + "'.");
    }
    return (int) value;
  }

  @Override
  public double number(String text, String what) {
    return Numbers.parse(text.strip())
        .orElseThrow(
            () ->
                Faults.usage(
                    what
                        + " needs a number, not '"
                        + Names.shortened(text)
                        + "'."
                        + (text.matches(".*\\d,\\d.*")
                            ? " That looks like a decimal comma: write a point."
                            : "")));
  }

  @Override
  public List<String> items(Option option) {
    return all(option).stream()
        .flatMap(text -> outsideBrackets(text).stream())
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  private static List<String> outsideBrackets(String text) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (c == ',' && depth <= 0) {
        items.add(text.substring(from, at));
        from = at + 1;
      }
    }
    items.add(text.substring(from));
    return items;
  }

  @Override
  public Map<String, String> assignments(Option option) {
    Map<String, String> assignments = new LinkedHashMap<>();
    for (String item : items(option)) {
      int equals = item.indexOf('=');
      if (equals <= 0) {
        throw Faults.usage(
            "'"
                + Names.shortened(item)
                + "' is not of the form "
                + option.usage()
                + "."
                + (!assignments.isEmpty() && Character.isDigit(item.charAt(0))
                    ? " If the comma is a decimal comma, write a point."
                    : ""));
      }
      String name = item.substring(0, equals).strip();
      if (assignments.put(name, item.substring(equals + 1).strip()) != null) {
        throw Faults.usage(option.typed() + " gives '" + name + "' twice. Give it once.");
      }
    }
    return assignments;
  }

  @Override
  public Map<String, Double> numbers(Option option) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    assignments(option)
        .forEach((name, text) -> numbers.put(name, number(text, option.typed() + " " + name)));
    return numbers;
  }
}
