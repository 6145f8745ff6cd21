package org.saltus.branch.walk;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.saltus.cycle.Oscillator;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.equilibrium.EquilibriumMember;
import org.saltus.equilibrium.HopfPoint;
import org.saltus.support.Lists;

/**
 * An equilibrium in its family.
 *
 * @param member the member
 * @param pace a rate that counts as clear of zero, the same along the whole family
 */
record RestSolution(EquilibriumMember member, double pace) implements SheetSolution {
  /** A pair whose imaginary part is below this share of the pace is a double real eigenvalue. */
  private static final double REAL = 1e-6;

  /**
   * The pace is that of the slowest mode, but at least this share of the next: the first member may
   * be at a fold.
   */
  private static final double OF_NEXT = 1e-2;

  static Optional<RestSolution> of(Equilibrium rest, Route route) {
    double[] rates =
        rest.eigenvalues().stream()
            .mapToDouble(Equilibrium.Eigenvalue::modulus)
            .filter(rate -> rate > 0)
            .sorted()
            .toArray();
    double pace =
        rates.length == 0 ? 1 : Math.max(rates[0], rates.length > 1 ? OF_NEXT * rates[1] : 0);
    return rest.along(route.parameter(), route.span())
        .map(member -> new RestSolution(member, pace));
  }

  Equilibrium equilibrium() {
    return member.equilibrium();
  }

  private RestSolution like(EquilibriumMember other) {
    return new RestSolution(other, pace);
  }

  /** The frequency of the least damped oscillation, if there is one. */
  Optional<Double> frequency() {
    return equilibrium().eigenvalues().stream()
        .filter(each -> each.im() > REAL * pace)
        .min(Comparator.comparingDouble(each -> Math.abs(each.re()) / each.im()))
        .map(Equilibrium.Eigenvalue::im);
  }

  Optional<HopfPoint> hopf() {
    return frequency().map(frequency -> new HopfPoint(equilibrium(), frequency));
  }

  @Override
  public double value() {
    return member.value();
  }

  @Override
  public double period() {
    return frequency().map(frequency -> 2 * Math.PI / frequency).orElse(1.0);
  }

  @Override
  public double slope() {
    return member.slope();
  }

  @Override
  public double bend() {
    return member.bend();
  }

  @Override
  public Solution reversed() {
    return like(member.reversed());
  }

  @Override
  public Optional<Solution> ahead(double length) {
    return member.ahead(length).map(this::like);
  }

  @Override
  public Optional<Solution> at(double value) {
    return member.at(value).map(this::like);
  }

  @Override
  public List<Growth> modes() {
    return equilibrium().eigenvalues().stream()
        .map(
            each ->
                new Growth(
                    each.re() / (Math.abs(each.im()) + pace),
                    Math.abs(each.re()) > each.resolution(),
                    Math.abs(each.im()) > REAL * pace ? Kind.HOPF : Kind.FOLD))
        .sorted(Comparator.comparingDouble(Growth::rate).reversed())
        .toList();
  }

  @Override
  public Summary summary(boolean wanted) {
    return new RestSummary(this);
  }

  @Override
  public Optional<Border> border() {
    return member
        .border()
        .map(
            border ->
                new Border(Kind.BORDER, border.changesField(), border.beyond().map(this::like)));
  }

  @Override
  public Oscillator oscillator() {
    return equilibrium().oscillator();
  }

  @Override
  public Optional<SheetSolution> along(Route first, Route second) {
    return member
        .along(first.parameter(), first.span(), second.parameter(), second.span())
        .map(this::like);
  }

  @Override
  public Optional<SheetSolution> shifted(double length, double share) {
    return member.shifted(length, share).map(this::like);
  }

  @Override
  public boolean isReal() {
    return member.isReal();
  }

  @Override
  public Map<Object, Double> margins() {
    return member.margins();
  }

  @Override
  public List<Solution> offshoots(int laps) {
    return Lists.map(member.offshoots(), this::like);
  }
}
