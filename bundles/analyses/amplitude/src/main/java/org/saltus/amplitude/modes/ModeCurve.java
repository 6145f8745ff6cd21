package org.saltus.amplitude.modes;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Variation;
import org.saltus.floquet.FactoredLap;
import org.saltus.floquet.SlowModes;
import org.saltus.integration.Curve;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.PeriodicSchur;
import org.saltus.numerics.PeriodicVector;

/**
 * One eigenvector all round the cycle, with the decay of its exponent taken out. It starts afresh
 * in each segment of the lap, so no other mode has time to grow into it. Safe to use from several
 * threads.
 */
final class ModeCurve {
  private final LimitCycle cycle;
  private final FactoredLap lap;
  private final PeriodicVector vector;
  private final Complex exponent;
  private final boolean forwards;
  private final boolean complex;
  private final Map<Integer, TreeMap<Double, FactoredLap.Segment>> segments = new HashMap<>();
  private final Map<Integer, List<Curve>> solved = new ConcurrentHashMap<>();

  ModeCurve(LimitCycle cycle, SlowModes modes, PeriodicSchur.Root root, boolean forwards) {
    this.cycle = cycle;
    this.forwards = forwards;
    lap = modes.lap();
    vector = modes.vector(root);
    exponent = root.logarithm().divide(cycle.period());
    complex = root.logarithm().getImaginary() % Math.PI != 0;
    modes
        .segments()
        .forEach(
            segment ->
                segments
                    .computeIfAbsent(segment.piece(), key -> new TreeMap<>())
                    .put(Math.min(segment.from(), segment.to()), segment));
  }

  /** The value, over e to the power {@code logarithm}. */
  double[] at(int piece, double time, Complex logarithm) {
    FactoredLap.Segment segment = segment(piece, time);
    int n = cycle.scale().length;
    double[] value = new double[2 * n];
    List<Curve> parts = solved.computeIfAbsent(segment.factor(), key -> solve(segment));
    for (int part = 0; part < parts.size(); part++) {
      double[] carried = new double[n];
      parts.get(part).at(time, carried);
      System.arraycopy(lap.own(lap.cleaned(carried, piece, time)), 0, value, part * n, n);
    }
    return ComplexVectors.times(size(piece, time).subtract(logarithm).exp(), value);
  }

  /** The logarithm of about its size, which no number may be able to hold. */
  Complex size(int piece, double time) {
    double since =
        cycle.pieces().get(piece).start()
            + time
            - cycle.pieces().get(cycle.anchor()).start()
            + (piece < cycle.anchor() ? cycle.period() : 0);
    return exponent
        .multiply(forwards ? -since : since - cycle.period())
        .add(vector.logarithm(segment(piece, time).factor()));
  }

  private FactoredLap.Segment segment(int piece, double time) {
    return Objects.requireNonNull(segments.get(piece)).floorEntry(Math.max(0, time)).getValue();
  }

  private List<Curve> solve(FactoredLap.Segment segment) {
    Variation flow = cycle.pieces().get(segment.piece()).variation();
    return (complex
            ? Stream.of(vector.re(segment.factor()), vector.im(segment.factor()))
            : Stream.of(vector.re(segment.factor())))
        .map(
            part ->
                flow.solution(
                    lap.own(Matrices.transposeTimes(segment.axes(), part)),
                    segment.from(),
                    segment.to()))
        .toList();
  }
}
