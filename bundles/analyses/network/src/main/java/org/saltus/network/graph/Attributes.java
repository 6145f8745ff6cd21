package org.saltus.network.graph;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dictionary of Python's with which NetworkX ends an edge. */
final class Attributes {
  /** It is a cell of its own, and empty or with a key, unlike the braces of the name V_{1}. */
  private static final Pattern START = Pattern.compile("[\\s,;]\\{(?:}\\s*+$|[^{}:]*+:)");

  private static final Pattern WEIGHT =
      Pattern.compile(
          "(?i)\\s*+['\"]weight['\"]\\s*+:\\s*+(?:[\\w.]++\\(([^,()]*+)\\)|(.*?))\\s*+");

  private Attributes() {}

  /** Where the dictionary begins in a line; -1 if the line ends in none. */
  static int start(String line) {
    if (line.indexOf('{') < 0 || !line.stripTrailing().endsWith("}")) {
      return -1;
    }
    Matcher start = START.matcher(line);
    return start.find() ? start.start() + 1 : -1;
  }

  /** The weight, as it is written, or else 1. One in a nested dictionary is not the edge's. */
  static String weight(String dictionary) {
    int depth = 0;
    int item = 1;
    char quote = 0;
    for (int at = 0; at < dictionary.length(); at++) {
      char c = dictionary.charAt(at);
      if (quote != 0) {
        at += c == '\\' ? 1 : 0;
        quote = c == quote ? 0 : quote;
      } else if (c == '\'' || c == '"') {
        quote = c;
      } else if (depth == 1 && (c == ',' || c == '}')) {
        Matcher weight = WEIGHT.matcher(dictionary.substring(item, at));
        if (weight.matches()) {
          return weight.group(weight.group(1) != null ? 1 : 2);
        }
        item = at + 1;
      } else if ("{[(".indexOf(c) >= 0) {
        depth++;
      } else if ("}])".indexOf(c) >= 0) {
        depth--;
      }
    }
    return "1";
  }
}
