package org.saltus.console;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Gogo takes an unquoted > for a redirection, even in an expression, and empties the file. */
final class Redirections {
  private static final Pattern QUOTED =
      Pattern.compile("\\\\.|'[^']*+'|\"(?:\\\\.|[^\"\\\\])*+\"|(?<!\\S)#.*+");

  /** An option whose value is an expression, then a comparison and the word after it. */
  private static final Pattern COMPARISON =
      Pattern.compile(
          "(--(?:drive|force|zero|show|forcing))(?:=|\\s++)"
              + "([^\\s<>|;]++)([ \\t]*+)([<>])[ \\t]*+([^\\s;)}]*+)");

  private static final Pattern FILE =
      Pattern.compile("(?i)(?!other\\.)(?:.*\\.[a-z]\\w*+|/.*+|\\$.*+|>.*+|@.*+)");

  private Redirections() {}

  /** Refuses a statement in which a redirection is more likely a part of an expression. */
  static void requireMeant(String statement) {
    Matcher comparison = COMPARISON.matcher(QUOTED.matcher(statement).replaceAll("@"));
    while (comparison.find()) {
      boolean glued = comparison.group(3).isEmpty() && !comparison.group(2).endsWith("@");
      if (glued || !FILE.matcher(comparison.group(5)).matches()) {
        throw new SaltusException(
            Reason.USAGE,
            "The shell would take the "
                + comparison.group(4)
                + " after "
                + comparison.group(1)
                + " for a redirection to a file. Put quotes round the expression or, to write a"
                + " file, use --out.");
      }
    }
  }
}
