package org.saltus.format.sbml;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.Text;
import org.saltus.equations.syntax.Expression;
import org.saltus.model.ModelFile;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/**
 * An element of an XML file.
 *
 * @param name its name, without a prefix
 * @param namespace its namespace
 * @param attributes its attributes; one of another namespace has its prefix, and {@code
 *     xmlns:PREFIX} gives that namespace
 * @param children the elements inside it
 * @param text its own text, with a line feed for each child
 * @param offset where it begins
 * @param file its file
 */
record Element(
    String name,
    String namespace,
    Map<String, String> attributes,
    List<Element> children,
    StringBuilder text,
    int offset,
    ModelFile file) {
  Optional<Element> child(String named) {
    return children.stream().filter(child -> child.name.equals(named)).findFirst();
  }

  /** The members of one of its lists that belong to SBML's core. */
  List<Element> list(String named) {
    return children.stream()
        .filter(child -> child.name.equals(named) && child.namespace.equals(namespace))
        .flatMap(list -> list.children.stream())
        .filter(member -> member.namespace.equals(namespace))
        .toList();
  }

  /** The expression in its math element, if it has one. */
  Optional<Element> math() {
    return child("math")
        .flatMap(
            math -> {
              if (math.children.size() > 1 || !math.text.toString().isBlank()) {
                throw math.fault("<math> must hold one expression in MathML, such as an <apply>.");
              }
              return math.children.stream().findFirst();
            });
  }

  Optional<String> attribute(String named) {
    return Optional.ofNullable(attributes.get(named))
        .map(String::strip)
        .filter(value -> !value.isEmpty());
  }

  String required(String named) {
    return attribute(named)
        .orElseThrow(() -> fault("<" + name + "> has no " + named + ". Give it one."));
  }

  boolean flag(String named, boolean otherwise) {
    return attribute(named)
        .map(
            value ->
                switch (value.toLowerCase(Locale.ROOT)) {
                  case "true", "1" -> true;
                  case "false", "0" -> false;
                  default ->
                      throw fault(
                          named + " must be true or false, not '" + Names.shortened(value) + "'.");
                })
        .orElse(otherwise);
  }

  Optional<Double> number(String named) {
    return attribute(named).map(this::parsed);
  }

  double parsed(String number) {
    return switch (number.strip().toLowerCase(Locale.ROOT)) {
      case "inf", "+inf" -> Double.POSITIVE_INFINITY;
      case "-inf" -> Double.NEGATIVE_INFINITY;
      case "nan" -> Double.NaN;
      default ->
          Numbers.parse(number.strip())
              .orElseThrow(
                  () ->
                      fault(
                          "'"
                              + Names.shortened(number.strip())
                              + "' is not a number. Write it like 1.5 or 2e-3."));
    };
  }

  /** A name or an expression that stands here. */
  Text as(String value) {
    return new Text(value, at -> file.place(offset));
  }

  /** An expression, whose offsets are those of the file. */
  Text as(Expression tree) {
    return Text.of(tree, at -> file.place(at == 0 ? offset : at));
  }

  SaltusException fault(String message) {
    return refusal(Reason.INPUT, message);
  }

  SaltusException unsupported(String what, String remedy) {
    return refusal(
        Reason.UNSUPPORTED,
        "the model uses " + what + ", which Saltus does not support. " + remedy);
  }

  SaltusException refusal(Reason reason, String message) {
    return new SaltusException(reason, file.place(offset) + ": " + message);
  }
}
