package org.saltus.branch;

import java.util.List;
import java.util.Locale;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Oscillator;

/** The cycles, stable or not, that are joined to one another as a parameter changes. */
@ProviderType
public interface Branch {
  /** What happens at a special point. Later releases may add kinds. */
  enum Kind {
    /** A multiplier passes 1, and the branch turns. */
    FOLD,
    /** Another branch crosses. */
    BRANCH_POINT,
    /** A multiplier passes -1. */
    PERIOD_DOUBLING,
    /** Two multipliers pass the unit circle. */
    TORUS,
    /** The cycle touches a surface. */
    GRAZING,
    /** Its sequence changes in another way. */
    BORDER,
    /** It shrinks to an equilibrium inside a region. */
    HOPF,
    /** It shrinks to a point on a surface. */
    COLLAPSE,
    /** Its period grows without bound. */
    INFINITE_PERIOD;

    /** The kind as JSON spells it, such as {@code period-doubling}. */
    public String key() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The oscillator that it was started from. */
  Oscillator oscillator();

  /** The name of the parameter. */
  String parameter();

  /** Its points, in order. */
  List<Point> points();

  /** Its special points, in the same order. */
  List<Special> special();

  /** Its points at the values that were asked for, in the same order. */
  List<Point> at();

  /**
   * Why each of its two ends is one: {@code range}, {@code closed}, or the key of a kind or a
   * reason.
   */
  List<String> ends();

  /** The branches that begin on it or on one another, if they were asked for. */
  List<Branch> branches();

  /** What the user should be told with it. */
  List<String> warnings();

  /** One cycle of a branch. */
  @ProviderType
  interface Point {
    /** The value of the parameter. */
    double value();

    /** The period. */
    double period();

    /** Whether it attracts. */
    boolean isStable();

    /** The trivial multiplier, and then the others, falling in modulus. */
    List<Multiplier> multipliers();

    /** The region entered, or the surface met, at each crossing. */
    List<String> sequence();

    /** The least value of each variable. */
    double[] low();

    /** The greatest. */
    double[] high();

    /**
     * The cycle in full, or a refusal. Unless it was asked for, it may have been dropped to save
     * memory.
     */
    LimitCycle cycle();
  }

  /** A place at which the branch changes its nature. */
  @ProviderType
  interface Special {
    /** What happens. */
    Kind kind();

    /** The value of the parameter. */
    double value();

    /** The period, which may be infinite. */
    double period();

    /** The nearest point of the branch. */
    Point point();
  }
}
