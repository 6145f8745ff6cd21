package org.saltus.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.flow.Extent;
import org.saltus.flow.Saltation;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Matrices;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** Says what a search saw of a trajectory that neither closed nor came to rest, and no more. */
final class Verdict {
  /** A trajectory wanders if even its slowest variable has swung this often without a repeat. */
  private static final int MANY_SWINGS = 20;

  /** A swing goes from this share of the mean deviation below the mean to as much above. */
  private static final double SWING = 0.5;

  /** A variable that moves by less than this share of its size takes no part. */
  private static final double IDLE = 1e-5;

  /** A motion whose two halves differ in size by more than this factor is still changing. */
  private static final double STEADY = 1.5;

  /** Fields within this share of each other are the same, but for the rounding of a large angle. */
  private static final double SAME_FIELD = 1e-6;

  /**
   * Volumes are kept if their net change is below this share of all their swelling and shrinking.
   */
  private static final double KEPT = 1e-3;

  /** Swelling below this share of the fastest rate is rounding. */
  private static final double NO_SWELLING = 1e-12;

  /** The places at which the field is seen to repeat with an angle. */
  private static final int PROBES = 8;

  /** Angles that have run away are probed within so many turns of 0, where rounding spares them. */
  private static final double MOST_TURNS = 1e4;

  /** The periods that angles usually have, the least first. */
  private static final List<Map.Entry<String, Double>> TURNS =
      List.of(Map.entry("1", 1.0), Map.entry("2*pi", 2 * Math.PI), Map.entry("360", 360.0));

  private final PreparedOscillator oscillator;
  private final List<SolvedPiece> pieces;
  private final double elapsed;
  private final double returnTime;
  private final Extent extent;
  private final List<String> names;

  /**
   * For the last window of a search, and the time of its near repeats if that was steady; else NaN.
   */
  Verdict(
      PreparedOscillator oscillator, List<SolvedPiece> pieces, double elapsed, double returnTime) {
    this.oscillator = oscillator;
    this.pieces = pieces;
    this.elapsed = elapsed;
    this.returnTime = returnTime;
    extent = pieces.isEmpty() ? new Extent(oscillator.start().variables()) : Extent.of(pieces);
    names = oscillator.model().declaration().variables();
  }

  SaltusException refusal() {
    double[] range = extent.range();
    double[] largest = extent.largest();
    int[] moving =
        IntStream.range(0, range.length).filter(i -> range[i] > IDLE * largest[i]).toArray();
    List<String> angles =
        Arrays.stream(moving)
            .boxed()
            .flatMap(i -> turn(i).map(turn -> names.get(i) + "=" + turn).stream())
            .toList();
    if (!angles.isEmpty()) {
      return refusal(
          Reason.UNBOUNDED,
          "escapes: it keeps rotating in variables that are not declared as angles. Say so with"
              + " --periodic "
              + String.join(",", angles)
              + ".");
    }
    Optional<String> counter = counter();
    if (counter.isPresent()) {
      return refusal(
          Reason.UNBOUNDED,
          "never repeats, since its resets only ever raise or only ever lower "
              + counter.get()
              + ". Keep a counter bounded, as mod(n + 1, 3) and min(n + 1, 5) do.");
    }
    int slowest =
        Arrays.stream(moving).boxed().min(Comparator.comparingInt(this::swings)).orElse(0);
    int swings = moving.length == 0 ? 0 : swings(slowest);
    boolean recurs = swings >= MANY_SWINGS && Arrays.stream(moving).allMatch(this::isSteady);
    if (recurs && keepsVolumes()) {
      return refusal(
          Double.isNaN(returnTime) ? Reason.APERIODIC : Reason.NOT_ISOLATED,
          "swings "
              + swings
              + " times, and the flow round it neither shrinks nor grows volumes, as where energy"
              + " is conserved. So no cycle attracts it. Add damping and a source of energy.");
    }
    if (recurs && Double.isNaN(returnTime)) {
      return refusal(
          Reason.APERIODIC,
          "stays bounded, and by t = "
              + Numbers.brief(elapsed)
              + " it has wandered through "
              + swings
              + " returns without a stable repeat. It may be chaotic or quasiperiodic, or on a long"
              + " transient. Try other parameters.");
    }
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "No limit cycle found: the search from "
            + Numbers.brief(oscillator.start().variables())
            + " ran out of budget at t = "
            + Numbers.brief(elapsed)
            + (Double.isNaN(returnTime)
                ? ""
                : ", while the trajectory came back nearly to the same point every "
                    + Numbers.rounded(returnTime, 4))
            + ". Try --effort 10, or a --start nearer to the cycle.");
  }

  /** Discrete state that has stepped many times by the same amount, and in no other way. */
  private Optional<String> counter() {
    List<String> discrete = List.copyOf(oscillator.model().declaration().discrete().keySet());
    for (int k = 0; k < discrete.size(); k++) {
      int index = k;
      double[] values =
          pieces.stream().mapToDouble(piece -> piece.regime().discrete()[index]).toArray();
      DoubleSummaryStatistics steps =
          IntStream.range(1, values.length)
              .mapToDouble(j -> values[j] - values[j - 1])
              .filter(step -> step != 0)
              .summaryStatistics();
      if (steps.getCount() >= MANY_SWINGS
          && steps.getMax() - steps.getMin() < SAME_FIELD * Math.abs(steps.getMax())) {
        return Optional.of(discrete.get(k));
      }
    }
    return Optional.empty();
  }

  private SaltusException refusal(Reason reason, String what) {
    return new SaltusException(
        reason,
        "No limit cycle: the trajectory from "
            + Numbers.brief(oscillator.start().variables())
            + " "
            + what);
  }

  /** The period by which a variable has gone round several times, leaving the field as it was. */
  private Optional<String> turn(int variable) {
    double travel =
        Math.abs(
            pieces.get(pieces.size() - 1).end().x()[variable] - pieces.get(0).knot(0)[variable]);
    return TURNS.stream()
        .filter(
            turn ->
                travel > 2 * turn.getValue()
                    && IntStream.range(0, PROBES)
                        .allMatch(probe -> repeats(probe, variable, turn.getValue())))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private boolean repeats(int probe, int variable, double turn) {
    SolvedPiece piece = pieces.get(probe * pieces.size() / PROBES);
    double[] x = piece.at(piece.from() + piece.duration() * (probe + 0.37) / PROBES);
    Arrays.setAll(x, i -> x[i] % (MOST_TURNS * turn));
    double[] field = fieldAt(x, piece);
    x[variable] += turn;
    double[] turned = fieldAt(x, piece);
    x[variable] -= 0.382 * turn;
    double[] between = fieldAt(x, piece);
    // A field that hardly depends on the variable repeats after any turn.
    return IntStream.range(0, x.length)
            .allMatch(
                i ->
                    Math.abs(turned[i] - field[i])
                        <= SAME_FIELD * Math.abs(between[i] - field[i])
                            + NO_SWELLING * Math.abs(field[i]))
        && !Arrays.equals(between, field);
  }

  private double[] fieldAt(double[] x, SolvedPiece piece) {
    double[] field = new double[x.length];
    double[] p = piece.regime().constants();
    oscillator.model().field(Modes.at(oscillator.model(), x, p)).evaluate(x, p, field);
    return field;
  }

  private double[] course(int variable) {
    return pieces.stream()
        .flatMapToDouble(
            piece ->
                IntStream.rangeClosed(0, piece.stepCount())
                    .mapToDouble(k -> piece.knot(k)[variable]))
        .toArray();
  }

  private int swings(int variable) {
    double[] course = course(variable);
    double mean = Arrays.stream(course).average().orElse(0);
    double margin =
        SWING * Arrays.stream(course).map(value -> Math.abs(value - mean)).average().orElse(0);
    int swings = 0;
    boolean low = false;
    for (double value : course) {
      swings += low && value > mean + margin ? 1 : 0;
      low = value < mean - margin || (low && value <= mean + margin);
    }
    return swings;
  }

  private boolean isSteady(int variable) {
    double[] course = course(variable);
    DoubleSummaryStatistics early = Arrays.stream(course, 0, course.length / 2).summaryStatistics();
    DoubleSummaryStatistics late =
        Arrays.stream(course, course.length / 2, course.length).summaryStatistics();
    double ratio = (late.getMax() - late.getMin()) / (early.getMax() - early.getMin());
    return ratio < STEADY && ratio > 1 / STEADY;
  }

  /** Liouville's formula, by Simpson's rule, with the determinants of the jumps. */
  private boolean keepsVolumes() {
    double net = 0;
    double gross = 0;
    for (SolvedPiece piece : pieces) {
      for (int k = 0; k < piece.stepCount(); k++) {
        double duration = piece.time(k + 1) - piece.time(k);
        for (int half = 0; half <= 2; half++) {
          SparseMatrix jacobian =
              piece.regime().jacobian(piece.at(piece.time(k) + half * duration / 2));
          double swelling = (half == 1 ? 4 : 1) * duration / 6 * Matrices.trace(jacobian);
          net += swelling;
          gross += Math.abs(swelling) + NO_SWELLING / KEPT;
        }
      }
      if (!piece.crossings().isEmpty()) {
        double jump =
            Math.log(
                Math.abs(
                    Matrices.determinant(
                        Saltation.of(piece.crossings(), oscillator.scale().size()).toArray())));
        net += jump;
        gross += Math.abs(jump) + NO_SWELLING / KEPT;
      }
    }
    return Math.abs(net) < KEPT * gross;
  }
}
