package org.saltus.branch.walk;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.branch.Branch;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Piece;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.CycleDocument;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;

/** A point of a branch: what is kept of a member of its family. */
final class OrbitSummary implements Branch.Point {
  /** A range below this share of the widest counts as that much. */
  private static final double FLAT = 1e-2;

  /** The two laps of a doubled orbit agree to this share of its size. */
  private static final double LAPS_ALIKE = 1e-2;

  private final double value;
  private final double period;
  private final double slope;
  private final List<Multiplier> transverse;
  private final List<String> sequence;
  private final double[] low;
  private final double[] high;

  /** The least distance that its speed would cover in a period, as a share of its size. */
  final double slowest;

  /** A branch of a large model has more orbits than fit in memory. */
  private final Supplier<@Nullable FamilyMember> member;

  private final Lazy<LimitCycle> cycle = new Lazy<>(() -> member().cycle());

  /** The point of a member, which it holds on to if it is {@code wanted}. */
  OrbitSummary(FamilyMember member, boolean wanted) {
    this.member = wanted ? () -> member : new SoftReference<>(member)::get;
    value = member.value();
    period = member.period();
    slope = member.slope();
    transverse = member.transverse();
    sequence = CycleDocument.sequence(member);
    low = member.pieces().get(0).state(0);
    high = low.clone();
    List<double[]> fields = new ArrayList<>();
    member.pieces().forEach(piece -> extend(piece, fields));
    double[] range =
        Arrays.stream(range()).map(width -> width > 0 ? width : Double.POSITIVE_INFINITY).toArray();
    slowest =
        period
            * fields.stream().mapToDouble(field -> Vectors.size(field, range)).min().orElseThrow();
  }

  /** A variable has its extremes at the ends of pieces, and where its rate changes sign. */
  private void extend(Piece piece, List<double[]> fields) {
    double[] knots = piece.knots();
    double[] before = piece.field(0);
    include(piece.state(0));
    include(piece.state(piece.duration()));
    for (int k = 1; k < knots.length; k++) {
      double[] after = piece.field(knots[k]);
      for (int i = 0; i < low.length; i++) {
        int variable = i;
        if (before[i] * after[i] < 0) {
          include(
              piece.state(
                  Roots.between(
                      time -> piece.field(time)[variable],
                      knots[k - 1],
                      before[i],
                      knots[k],
                      after[i])));
        }
      }
      include(piece.state(knots[k]));
      fields.add(after);
      before = after;
    }
  }

  private void include(double[] x) {
    Arrays.setAll(low, i -> Math.min(low[i], x[i]));
    Arrays.setAll(high, i -> Math.max(high[i], x[i]));
  }

  double[] range() {
    return Vectors.minus(high, low);
  }

  /** The ranges, as units in which to compare orbits. */
  double[] size() {
    double widest = Vectors.largest(range());
    return Arrays.stream(range()).map(width -> width + FLAT * widest).toArray();
  }

  double slope() {
    return slope;
  }

  /** How far its extremes are from another's, as a share of its size. */
  double shapeChange(OrbitSummary other) {
    double[] size = size();
    return Math.max(
        Vectors.distance(low, other.low, size), Vectors.distance(high, other.high, size));
  }

  /**
   * Whether the orbit goes round twice. It is looked at in the middle of its longer pieces, clear
   * of jumps.
   */
  boolean isDoubled() {
    List<Piece> pieces = member().pieces();
    double[] starts = pieces.stream().mapToDouble(Piece::start).toArray();
    return pieces.stream()
        .filter(piece -> piece.duration() * pieces.size() >= period / 2)
        .allMatch(
            piece -> {
              double later = (piece.start() + piece.duration() / 2 + period / 2) % period;
              Piece other = pieces.get(Vectors.interval(starts, later));
              return Vectors.distance(
                      piece.state(piece.duration() / 2), other.state(later - other.start()), size())
                  < LAPS_ALIKE;
            });
  }

  FamilyMember member() {
    FamilyMember kept = member.get();
    if (kept == null) {
      throw new SaltusException(
          Reason.LIMIT, "This cycle was dropped to save memory. Ask for it with --at.");
    }
    return kept;
  }

  @Override
  public double value() {
    return value;
  }

  @Override
  public double period() {
    return period;
  }

  @Override
  public boolean isStable() {
    return transverse.stream().allMatch(multiplier -> multiplier.modulus() < 1);
  }

  @Override
  public List<Multiplier> multipliers() {
    return Lists.joined(List.of(new Multiplier(1, 0, 0)), transverse);
  }

  @Override
  public List<String> sequence() {
    return sequence;
  }

  @Override
  public double[] low() {
    return low.clone();
  }

  @Override
  public double[] high() {
    return high.clone();
  }

  @Override
  public LimitCycle cycle() {
    return cycle.get();
  }
}
