package org.saltus.branch.walk;

import java.util.Locale;

/** What happens at a special point of a family, or of a curve in two parameters. */
public enum Kind {
  FOLD,
  BRANCH_POINT,
  PERIOD_DOUBLING,
  TORUS,
  GRAZING,
  BORDER,
  HOPF,
  COLLAPSE,
  INFINITE_PERIOD,
  CUSP,
  BAUTIN,
  BOGDANOV_TAKENS,
  /** A curve ends on another. */
  MEETING,
  /** A curve leaves the range of the first parameter. */
  RANGE,
  /** A curve turns back in the second parameter, which is nothing to list. */
  TURN;

  /** The kind as JSON spells it. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The same for a point of a family, since equilibria have names of their own. */
  public String key(Summary point) {
    boolean rest = point instanceof RestSummary;
    return rest && this == FOLD ? "saddle-node" : rest && this == BORDER ? "boundary" : key();
  }
}
