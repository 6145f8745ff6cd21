package org.saltus.format.xpp;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.saltus.support.Names;

/** Names that XPPAUT accepts: short, in ASCII, unlike its own, and distinct whatever their case. */
final class OdeNames {
  private static final int LONGEST = 9;
  private static final String RESERVED =
      "t pi if then else not sum of shift ishift delay del_shft ran normal poisson sin cos tan asin"
          + " acos atan atan2 sinh cosh tanh exp ln log log10 sqrt abs heav sign flr mod min max"
          + " erf erfc lgamma besselj bessely besseli hom_bcs nxxqq start end set int mouse_x"
          + " mouse_y mouse_vx mouse_vy arret out_put no_interp";

  private final Map<String, String> spellings = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>(List.of(RESERVED.split(" ", -1)));

  /** Spells these names, keeping each as it is if XPPAUT can. */
  OdeNames(List<String> declared) {
    declared.stream()
        .filter(name -> name.equals(stem(name)) && taken.add(name.toLowerCase(Locale.ROOT)))
        .forEach(name -> spellings.put(name, name));
    declared.stream()
        .filter(name -> !spellings.containsKey(name))
        .forEach(name -> spellings.put(name, fresh(name)));
  }

  /** A name like this one that nothing else has. */
  String fresh(String like) {
    String stem = stem(like);
    String name = stem;
    for (int k = 1; !taken.add(name.toLowerCase(Locale.ROOT)); k++) {
      name = stem.substring(0, Math.min(stem.length(), LONGEST - Integer.toString(k).length())) + k;
    }
    return name;
  }

  private static String stem(String name) {
    String plain = name.replaceAll("\\W", "").replaceFirst("^(?![A-Za-z])|^(?=(?i)arg\\d+$)", "u");
    return plain.substring(0, Math.min(LONGEST, plain.length()));
  }

  /** The declared name that this one means, if any. */
  Optional<String> declared(String name) {
    return name.equals("t") ? Optional.empty() : Names.match(name, spellings.keySet());
  }

  String of(String name) {
    return declared(name).map(spellings::get).orElse(name.toLowerCase(Locale.ROOT));
  }

  /** Each change of name, as "old to new". */
  List<String> changes() {
    return spellings.entrySet().stream()
        .filter(entry -> !entry.getKey().equals(entry.getValue()))
        .map(entry -> entry.getKey() + " to " + entry.getValue())
        .toList();
  }
}
