package org.saltus.branch.walk;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Oscillator;
import org.saltus.support.Lists;
import org.saltus.support.Sheet;

/** A cycle in its family. */
record CycleSolution(FamilyMember member) implements SheetSolution {
  @Override
  public double value() {
    return member.value();
  }

  @Override
  public double period() {
    return member.period();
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
    return new CycleSolution(member.reversed());
  }

  @Override
  public Optional<Solution> ahead(double length) {
    return member.ahead(length).map(CycleSolution::new);
  }

  @Override
  public Optional<Solution> at(double value) {
    return member.at(value).map(CycleSolution::new);
  }

  @Override
  public List<Growth> modes() {
    return Lists.map(
        member.transverse(),
        each ->
            new Growth(
                Math.log(each.modulus()),
                Math.abs(each.modulus() - 1) > each.resolution(),
                kind(each)));
  }

  /** Errors can part a multiple real multiplier by their square root. */
  private static Kind kind(Multiplier multiplier) {
    if (Math.abs(multiplier.im()) > Math.sqrt(multiplier.resolution())) {
      return Kind.TORUS;
    }
    return multiplier.re() < 0 ? Kind.PERIOD_DOUBLING : Kind.FOLD;
  }

  @Override
  public Summary summary(boolean wanted) {
    return new OrbitSummary(this, wanted);
  }

  @Override
  public Optional<Border> border() {
    return member
        .border()
        .map(
            border ->
                new Border(
                    border.isGrazing() ? Kind.GRAZING : Kind.BORDER,
                    border.changesCrossings(),
                    border.beyond().map(CycleSolution::new)));
  }

  @Override
  public Oscillator oscillator() {
    return member.oscillator();
  }

  @SuppressWarnings("unchecked")
  private Sheet<FamilyMember> sheet() {
    if (member instanceof Sheet<?> sheet) {
      return (Sheet<FamilyMember>) sheet;
    }
    throw new SaltusException(
        Reason.UNSUPPORTED,
        "Only the cycles of Saltus' own finder can be followed in two parameters.");
  }

  @Override
  public Optional<SheetSolution> along(Route first, Route second) {
    return sheet()
        .along(first.parameter(), first.span(), second.parameter(), second.span())
        .map(CycleSolution::new);
  }

  @Override
  public Optional<SheetSolution> shifted(double length, double share) {
    return sheet().shifted(length, share).map(CycleSolution::new);
  }

  @Override
  public boolean isReal() {
    return sheet().isReal();
  }

  @Override
  public Map<Object, Double> margins() {
    return sheet().margins();
  }

  @Override
  public List<Solution> offshoots(int laps) {
    return Lists.map(member.offshoots(laps), CycleSolution::new);
  }
}
