package org.saltus.sweep.runner;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.saltus.Settings;
import org.saltus.model.Declaration;
import org.saltus.support.Attempt;
import org.saltus.sweep.Sweep;

/**
 * A digest of all that decides a sweep's rows. Stored sweeps resume by it, so its text must not
 * change.
 */
final class Fingerprint {
  private static final int BYTES = 8;

  private Fingerprint() {}

  private static List<Object> partsOfModel(Sweep sweep) {
    Declaration declaration = sweep.model().declaration();
    List<Object> parts =
        new ArrayList<>(
            List.of(
                declaration.name(),
                bits(declaration.start()),
                bits(declaration.parameters()),
                bits(declaration.discrete()),
                declaration.angles(),
                declaration.couplings(),
                declaration.phaseZero().map(zero -> zero.when() + zero.subject()).orElse("")));
    sweep
        .model()
        .equations()
        .ifPresentOrElse(
            equations -> {
              parts.addAll(List.of(equations.definitions(), equations.derivatives()));
              equations
                  .regions()
                  .forEach(
                      region ->
                          parts.addAll(
                              List.of(
                                  region.name(), region.where().orElse(""), region.derivatives())));
              equations
                  .resets()
                  .forEach(
                      reset ->
                          parts.addAll(
                              List.of(reset.trigger(), reset.rising(), reset.assignments())));
              equations.resets().stream()
                  .filter(reset -> reset.guard().isPresent())
                  .forEach(
                      reset -> parts.add(reset.trigger() + " when " + reset.guard().orElseThrow()));
            },
            () ->
                parts.add(
                    sweep.model().getClass().getName()
                        + Optional.ofNullable(FrameworkUtil.getBundle(sweep.model().getClass()))
                            .map(Bundle::getVersion)
                            .map(String::valueOf)
                            .orElse("")));
    return parts;
  }

  /**
   * Whether the sweep sets anything that the formula for a start uses. If not, the numbers in the
   * declaration say all that those formulas do.
   */
  private static boolean movesInitials(Sweep sweep) {
    Declaration declaration = sweep.model().declaration();
    List<String> names =
        Stream.of(declaration.parameters(), declaration.start(), declaration.discrete())
            .flatMap(values -> values.keySet().stream())
            .toList();
    Map<String, Double> given = new HashMap<>();
    BiConsumer<String, Double> give =
        (typed, value) ->
            names.stream().filter(typed::equalsIgnoreCase).forEach(name -> given.put(name, value));
    sweep.settings().parameters().forEach(give);
    sweep.settings().start().forEach(give);
    sweep.ranges().forEach(range -> give.accept(range.parameter(), range.low()));
    return Attempt.recovering(() -> !sweep.model().following(given).isEmpty(), refusal -> true);
  }

  static String of(Sweep sweep) {
    Settings settings = sweep.settings();
    List<Object> parts = partsOfModel(sweep);
    sweep
        .ranges()
        .forEach(
            range ->
                parts.addAll(
                    List.of(
                        range.parameter(),
                        Double.toHexString(range.low()),
                        Double.toHexString(range.high()),
                        range.count(),
                        range.logarithmic())));
    sweep.ranges().stream()
        .filter(range -> !range.listed().isEmpty())
        .forEach(
            range ->
                parts.add(
                    range.parameter()
                        + " at "
                        + range.listed().stream().map(Double::toHexString).toList()));
    parts.addAll(
        List.of(
            bits(new TreeMap<>(settings.parameters())),
            bits(new TreeMap<>(settings.start())),
            new TreeMap<>(settings.angles()),
            Double.toHexString(settings.tolerance()),
            Double.toHexString(settings.effort()),
            settings.integrator().orElse(""),
            settings.zero().orElse(""),
            sweep.view().samples(),
            sweep.view().normalization()));
    if (!sweep.view().keys().isEmpty()) {
      parts.add("keys " + new TreeSet<>(SweepRows.kept(sweep)));
    }
    if (movesInitials(sweep)) {
      sweep
          .model()
          .equations()
          .ifPresent(equations -> parts.add("initials " + equations.initials()));
    }
    settings.freeze().ifPresent(time -> parts.add("freeze " + Double.toHexString(time)));
    settings.during().ifPresent(time -> parts.add("during " + Double.toHexString(time)));
    settings.forcing().ifPresent(period -> parts.add("forcing " + period));
    sweep
        .pair()
        .ifPresent(
            pair ->
                parts.addAll(
                    List.of(
                        pair.coupling().label(),
                        Double.toHexString(pair.strength()),
                        Double.toHexString(pair.detuning()))));
    sweep
        .link()
        .filter(link -> link.pulse().isPresent() || link.delay() != 0)
        .ifPresent(link -> parts.add(link.label() + " after " + Double.toHexString(link.delay())));
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256")
                  .digest(parts.toString().getBytes(StandardCharsets.UTF_8)),
              0,
              BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /**
   * Java's versions print some numbers with different decimal digits, but not so in hexadecimal.
   */
  private static String bits(Map<String, Double> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + Double.toHexString(entry.getValue()))
        .collect(Collectors.joining(","));
  }
}
