package org.saltus.support;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.model.Equations;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.Switch;

/** Tells where the rules of one format for resets could give another course than a model's own. */
public final class ResetRules {
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");

  private ResetRules() {}

  /**
   * Warns of each difference that writing the model under XPPAUT's rules, or under Saltus's, makes.
   */
  public static void compare(
      Model model, Equations equations, boolean toXppaut, Consumer<String> warnings) {
    double[] x = values(model.declaration().start()).toArray();
    double[] p =
        DoubleStream.concat(
                values(model.declaration().parameters()), values(model.declaration().discrete()))
            .toArray();
    Mode start = Modes.at(model, x, p);
    int[] changed =
        IntStream.range(0, model.switches().size())
            .filter(
                j ->
                    model.switches().get(j).kind().resets()
                        && model.traits(j).contains(Switch.Trait.STRICT) != toXppaut
                        && !model.traits(j).contains(Switch.Trait.EXACT))
            .toArray();
    String lost = "The new file cannot keep all of the meaning: ";
    IntStream.range(0, model.switches().size())
        .filter(j -> model.traits(j).contains(Switch.Trait.EXACT))
        .findFirst()
        .ifPresent(
            j ->
                warnings.accept(
                    lost
                        + "the reset at "
                        + model.switches().get(j).label()
                        + " fires only on reaching zero. In the new file it fires if that jumps"
                        + " over zero, and may not if it lands there. Compare the two with"
                        + " simulate."));
    Arrays.stream(changed)
        .filter(j -> start.side(j) == 0)
        .findFirst()
        .ifPresent(
            j ->
                warnings.accept(
                    lost
                        + "the reset at "
                        + model.switches().get(j).label()
                        + " is exactly at zero at the start. As it leaves zero, a JSON file fires"
                        + " it and an .ode file does not. Move it off zero."));
    if (changed.length > 0 && canSetOffAnother(equations)) {
      warnings.accept(
          lost
              + "a reset that puts another's condition exactly on zero fires that one in an .ode"
              + " file, but not in a JSON file. Compare the two with simulate, and move such a"
              + " threshold a little.");
    }
  }

  private static boolean canSetOffAnother(Equations equations) {
    Map<String, String> bodies = new HashMap<>();
    equations
        .definitions()
        .forEach((head, body) -> bodies.put(words(head).findFirst().orElse(""), body));
    Map<String, Integer> setters = new HashMap<>();
    equations
        .resets()
        .forEach(
            reset ->
                reset
                    .assignments()
                    .keySet()
                    .forEach(
                        name -> setters.merge(name.toLowerCase(Locale.ROOT), 1, Integer::sum)));
    for (Equations.Reset reset : equations.resets()) {
      Set<String> own =
          words(String.join(" ", reset.assignments().keySet())).collect(Collectors.toSet());
      Set<String> seen = new HashSet<>();
      Deque<String> open = new ArrayDeque<>(List.of(reset.trigger()));
      while (!open.isEmpty()) {
        words(open.pop())
            .filter(seen::add)
            .map(bodies::get)
            .filter(Objects::nonNull)
            .forEach(open::push);
      }
      if (seen.stream()
          .anyMatch(name -> setters.getOrDefault(name, 0) > (own.contains(name) ? 1 : 0))) {
        return true;
      }
    }
    return false;
  }

  private static DoubleStream values(Map<String, Double> named) {
    return named.values().stream().mapToDouble(Double::doubleValue);
  }

  private static Stream<String> words(String text) {
    return WORD.matcher(text).results().map(word -> word.group().toLowerCase(Locale.ROOT));
  }
}
