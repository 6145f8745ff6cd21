package org.saltus.support;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Matches what a user typed to the names that exist. */
public final class Names {
  private static final int MOST_LISTED = 12;
  private static final int MOST_SUGGESTED = 3;
  private static final int LONGEST_COMPARED = 64;

  private Names() {}

  /** The name itself, or else the only one that equals it when case is ignored. */
  public static Optional<String> match(String typed, Collection<String> names) {
    if (names.contains(typed)) {
      return Optional.of(typed);
    }
    List<String> alike = names.stream().filter(typed::equalsIgnoreCase).distinct().toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /** The matching name, or a usage error that says what kind of name was expected. */
  public static String require(String typed, Collection<String> names, String kind) {
    return match(typed, names)
        .orElseThrow(
            () ->
                new SaltusException(
                    Reason.USAGE,
                    "Unknown "
                        + kind
                        + " '"
                        + shortened(typed)
                        + "'. "
                        + suggestion(typed, names)));
  }

  /** A sentence that offers the nearest names, or lists the names if none is near. */
  public static String suggestion(String typed, Collection<String> names) {
    if (names.isEmpty()) {
      return "There are none.";
    }
    List<String> nearest = new ArrayList<>();
    int best = Math.max(1, (typed.length() + 1) / 3);
    for (String name : names) {
      int distance = distance(comparable(typed), comparable(name));
      if (distance < best) {
        nearest.clear();
        best = distance;
      }
      if (distance == best && !nearest.contains(name) && nearest.size() <= MOST_LISTED) {
        nearest.add(name);
      }
    }
    if (!nearest.isEmpty() && nearest.size() <= MOST_SUGGESTED) {
      return "Did you mean '" + String.join("' or '", nearest) + "'?";
    }
    Collection<String> listed = nearest.isEmpty() ? names : nearest;
    return (nearest.isEmpty() ? "The choices are " : "The nearest are ")
        + listed.stream().limit(MOST_LISTED).map(Names::shortened).collect(Collectors.joining(", "))
        + (listed.size() > MOST_LISTED ? " and more." : ".");
  }

  /** Text cut to a length that suits a message. */
  public static String shortened(String text) {
    return text.length() <= LONGEST_COMPARED ? text : text.substring(0, LONGEST_COMPARED) + "...";
  }

  private static String comparable(String name) {
    return shortened(name).toLowerCase(Locale.ROOT);
  }

  /** Edit distance, with a swap of neighbours counting as one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
