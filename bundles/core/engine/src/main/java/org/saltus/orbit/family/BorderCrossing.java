package org.saltus.orbit.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.cycle.FamilyMember;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;

/**
 * Finds the sequence beyond a border. Round each place at which the orbit is about to break its
 * sequence, it cuts out a window, and fills that with what the true flow does after a nudge.
 */
final class BorderCrossing {
  /** This far past a border, every boundary that meets there has been passed. */
  private static final double BEYOND = 1e-6;

  /**
   * A leg that moves by less than this share, in less than this share of the period, is vanishing.
   */
  private static final double VANISHING = 2e-3;

  /**
   * A window reaches this far each way: as a share of the orbit's size, and at most as one of its
   * period.
   */
  private static final double REACH = 0.05;

  private static final double REACH_IN_TIME = 0.02;

  /**
   * A nudge is this share of the square of that reach, so that a touch stays inside the window.
   * Later ones are smaller.
   */
  private static final double NUDGE = 0.03;

  private static final double SMALLER = 0.2;
  private static final int ATTEMPTS = 4;
  private static final int DIRECTIONS = 12;
  private static final int MOST_WINDOWS = 4;

  /** A window with more pieces than this chatters. */
  private static final int MOST_PIECES = 200;

  /** A crossing whose normal speed is below this share is a touch. */
  private static final double SHALLOW = 1e-2;

  /** The new sequence is looked for at lengths from this to that, by factors of four. */
  private static final double NEAREST = 1e-6;

  private static final double FURTHEST = 0.1;

  /** Two orbits whose events agree to this share of their size are one. */
  private static final double SAME = 1e-9;

  private final Member member;
  private final Chain chain;
  private final double period;
  private final double[] reach;

  /** Three laps, so that a window need not wrap. */
  private final List<SolvedPiece> laps;

  private record Window(double from, double to) {}

  private record Found(boolean isGrazing, boolean changesCrossings, Optional<FamilyMember> beyond)
      implements FamilyMember.Border {}

  BorderCrossing(Member member) {
    this.member = member;
    chain = member.chain;
    period = chain.period();
    reach = Extent.of(chain.pieces()).range();
    double widest = Vectors.size(reach, chain.reach());
    Arrays.setAll(reach, i -> Math.max(reach[i], REACH * widest * chain.reach()[i]));
    laps = Collections.nCopies(3, chain.wrappedPieces()).stream().flatMap(List::stream).toList();
  }

  /**
   * The first members of the families that change their sequence in one window alone, which breaks
   * a symmetry or, on two laps, doubles the period.
   */
  List<FamilyMember> offshoots() {
    List<Window> windows = windows();
    return windows.stream()
        .limit(windows.size() > 1 ? MOST_WINDOWS : 0)
        .flatMap(window -> border(List.of(window)).flatMap(FamilyMember.Border::beyond).stream())
        .toList();
  }

  Optional<FamilyMember.Border> border() {
    return border(windows());
  }

  private Optional<FamilyMember.Border> border(List<Window> windows) {
    if (windows.isEmpty()) {
      return Optional.empty();
    }
    boolean grazing = windows.stream().anyMatch(this::isTouch);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      List<SolvedPiece> pieces = new ArrayList<>();
      boolean changed = false;
      boolean changesCrossings = false;
      double time = windows.get(windows.size() - 1).to() - period;
      for (Window window : windows) {
        List<SolvedPiece> old = Leg.between(laps, window.from(), window.to());
        List<SolvedPiece> filling = filling(old, attempt).orElse(old);
        changed |= !filling.equals(old);
        changesCrossings |= differ(old, filling, true);
        pieces.addAll(Leg.between(laps, time, window.from()));
        pieces.addAll(filling);
        time = window.to();
      }
      Optional<FamilyMember> beyond =
          changed
              ? solved(pieces)
                  .flatMap(BorderCrossing::outwards)
                  .filter(found -> !retraces(found))
                  .map(found -> found)
              : Optional.empty();
      if (beyond.isPresent()) {
        return Optional.of(new Found(grazing, changesCrossings, beyond));
      }
    }
    return Optional.of(new Found(grazing, true, Optional.empty()));
  }

  private boolean isVanishing(Leg leg, double share) {
    return leg.duration() < share * period
        && Vectors.distance(leg.start().x(), leg.arrival().x(), reach) < share;
  }

  /**
   * A leg that has an event, with those since the event before. Even a vanishing stretch may have
   * several.
   */
  private Leg sinceEvent(int index) {
    Leg stretch = chain.leg(index);
    for (int k = index - 1; chain.leg(k).events().isEmpty(); k--) {
      stretch = chain.leg(k).then(stretch);
    }
    return stretch;
  }

  /** The windows in the middle lap, in order and apart. */
  private List<Window> windows() {
    List<Double> places = new ArrayList<>();
    member
        .justAhead(BEYOND)
        .ifPresent(
            beyond ->
                Arrays.stream(Validity.faults(beyond))
                    .forEach(time -> places.add(time * period / beyond.period())));
    List<Double> events = new ArrayList<>();
    double time = 0;
    for (int k = 0; k < chain.legs().size(); k++) {
      time += chain.leg(k).duration();
      if (!chain.leg(k).events().isEmpty()) {
        events.add(time);
        if (isVanishing(sinceEvent(k), VANISHING)) {
          places.add(time);
        }
      }
    }
    List<Window> windows = new ArrayList<>();
    for (double place : places.stream().sorted().toList()) {
      double half = halfWidth(place, events);
      Window window = new Window(period + place - half, period + place + half);
      if (windows.isEmpty()
          || (window.from() > windows.get(windows.size() - 1).to()
              && window.to() < windows.get(0).from() + period)) {
        windows.add(window);
      }
    }
    return windows;
  }

  /** A window holds the events at its place, and keeps clear of the others. */
  private double halfWidth(double place, List<Double> events) {
    double widest = REACH_IN_TIME * period;
    for (int side = -1; side <= 1; side += 2) {
      SolvedPiece piece =
          Leg.between(laps, period * (1 + side * BEYOND) + place, 3 * period).get(0);
      widest = Math.min(widest, REACH / Vectors.size(piece.regime().field(piece.knot(0)), reach));
    }
    double near = 2 * widest * VANISHING / REACH;
    return events.stream()
        .mapToDouble(event -> Phases.apart(event / period, place / period) * period)
        .filter(apart -> apart > near)
        .map(apart -> apart / 2)
        .reduce(widest, Math::min);
  }

  private boolean isTouch(Window window) {
    List<SolvedPiece> pieces = Leg.between(laps, window.from(), window.to());
    return pieces.get(0).regime().isLike(pieces.get(pieces.size() - 1).regime())
        && crossings(pieces, false).stream()
            .limit(1)
            .allMatch(
                crossing ->
                    Math.abs(
                            Validity.approach(
                                crossing.before(), crossing.boundary(), chain.scale()))
                        < SHALLOW);
  }

  /** Whether two stretches cross other boundaries, or reset by other rules. */
  private boolean differ(List<SolvedPiece> old, List<SolvedPiece> other, boolean onlyEffective) {
    List<SurfaceCrossing> before = crossings(old, onlyEffective);
    List<SurfaceCrossing> now = crossings(other, onlyEffective);
    return !sequence(before).equals(sequence(now))
        || IntStream.range(0, now.size())
            .anyMatch(
                k ->
                    Validity.differ(
                        chain
                            .family()
                            .wraps
                            .nearest(
                                before.get(k).replayed(now.get(k).before()).after(),
                                now.get(k).after().x()),
                        now.get(k).after(),
                        chain.scale(),
                        chain.accuracy()));
  }

  private List<SurfaceCrossing> crossings(List<SolvedPiece> pieces, boolean onlyEffective) {
    return pieces.stream()
        .flatMap(
            piece -> {
              // Which silent crossings follow another at the same instant is a matter of rounding.
              List<SurfaceCrossing> events = chain.family().wraps.events(piece);
              boolean instant =
                  Vectors.distance(piece.knot(0), piece.knot(piece.stepCount()), reach)
                      < Surfaces.SURFACE_ROUNDING;
              return IntStream.range(0, events.size())
                  .filter(
                      k ->
                          (k == 0 && !instant && !onlyEffective)
                              || !events.get(k).saltation(chain.scale()).isSilent())
                  .mapToObj(events::get);
            })
        .toList();
  }

  private static List<List<Integer>> sequence(List<SurfaceCrossing> crossings) {
    return crossings.stream()
        .map(SurfaceCrossing::boundary)
        .map(boundary -> List.of(boundary.index(), boundary.direction(), boundary.slide()))
        .toList();
  }

  /**
   * What the flow does in place of these pieces, if some nudge gives it other events and brings it
   * back.
   */
  private Optional<List<SolvedPiece>> filling(List<SolvedPiece> old, int attempt) {
    Leg whole = new Leg(old);
    Position start = whole.start();
    double move =
        Math.min(
            REACH, whole.duration() / 2 * Vectors.size(start.regime().field(start.x()), reach));
    SplittableRandom random = new SplittableRandom(attempt);
    for (int direction = 0; direction < 2 * DIRECTIONS; direction++) {
      double[] nudge =
          Vectors.times(
              NUDGE * Math.pow(SMALLER, attempt) * move * move,
              random.doubles(reach.length + 1, -1, 1).toArray());
      // A clamped variable that is nudged crosses its clamp, which no orbit of the family does.
      double[] field = start.regime().field(start.x());
      for (int i = 0; i < field.length && direction < DIRECTIONS; i++) {
        nudge[i] *= Math.abs(Math.signum(field[i]));
      }
      Optional<List<SolvedPiece>> pieces = Attempt.trial(() -> nudged(old, nudge));
      if (pieces.isPresent()) {
        return pieces;
      }
    }
    return Optional.empty();
  }

  /** What the flow does after this nudge of the start and the parameter, if that is a filling. */
  private Optional<List<SolvedPiece>> nudged(List<SolvedPiece> old, double[] nudge) {
    Leg whole = new Leg(old);
    Position start = whole.start();
    PreparedOscillator oscillator =
        chain.family().parameter.moved(chain.oscillator(), SMALLER * nudge[reach.length]);
    double[] x = Vectors.plus(start.x(), 1, Vectors.product(reach, nudge));
    Flow flow = oscillator.flow(oscillator.settings().tolerance());
    Position position =
        flow.switchboard()
            .near(
                start,
                new Position(
                    x,
                    start.regime().with(oscillator.model(), oscillator.constants(start.state()))));
    List<SolvedPiece> pieces = new ArrayList<>();
    for (double left = whole.duration();
        left > 0 && pieces.size() < MOST_PIECES;
        left -= pieces.get(pieces.size() - 1).duration()) {
      pieces.add(flow.advance(position, left, Integer.MAX_VALUE, Flow.Stop.NEVER));
      position = pieces.get(pieces.size() - 1).end();
    }
    if (pieces.size() < MOST_PIECES
        && differ(old, pieces, false)
        && position
            .regime()
            .with(chain.oscillator().model(), whole.end().regime().constants())
            .isLike(whole.end().regime())
        && Vectors.distance(
                chain.family().wraps.nearest(position, whole.end().x()).x(), whole.end().x(), reach)
            < 2 * REACH) {
      return Optional.of(pieces);
    }

    return Optional.empty();
  }

  private Optional<Member> solved(List<SolvedPiece> pieces) {
    List<Leg> legs = new ArrayList<>(chain.family().legs(pieces, chain.scale()));
    if (legs.size() > 1 && legs.get(legs.size() - 1).events().isEmpty()) {
      legs.set(0, legs.get(legs.size() - 1).then(legs.get(0)));
      legs.remove(legs.size() - 1);
    }
    // The seams of the windows lie inside the legs, and show as gaps only once those are followed.
    return chain
        .with(legs)
        .flown(chain.oscillator())
        .flatMap(guess -> Member.closed(guess, this::condition));
  }

  /**
   * A new leg between two events keeps its duration, since at zero the old orbit solves the
   * equations too.
   */
  private UnaryOperator<double[]> condition(Chain meshed) {
    int width = reach.length + 1;
    return direction -> {
      double[] weights = new double[direction.length];
      IntStream.range(0, meshed.legs().size())
          .filter(
              k ->
                  !meshed.leg(k).events().isEmpty()
                      && !meshed.leg(k - 1).events().isEmpty()
                      && isVanishing(meshed.leg(k), REACH / 2))
          .forEach(k -> weights[(k + 1) * width - 1] = direction[(k + 1) * width - 1]);
      return Vectors.largest(weights) > 0 ? weights : direction;
    };
  }

  /** The new sequence holds on one side of the border only. */
  private static Optional<Member> outwards(Member near) {
    for (double length = NEAREST; length < FURTHEST; length *= 4) {
      List<Member> valid =
          DoubleStream.of(length, -length)
              .boxed()
              .flatMap(step -> near.moved(step).stream())
              .toList();
      if (valid.size() == 1) {
        return Optional.of(valid.get(0));
      }
    }
    return Optional.empty();
  }

  /**
   * Whether a member is only the old family again, with its events at one instant told in another
   * way.
   */
  private boolean retraces(Member found) {
    double length =
        (found.value() - member.value()) / chain.family().parameter.span() / member.slope();
    Chain old =
        length < 0 && length > -FURTHEST
            ? member
                .moved(length)
                .flatMap(near -> near.at(found.value()))
                .map(same -> ((Member) same).chain)
                .orElse(null)
            : null;
    Function<Chain, List<double[]>> events =
        each ->
            each.legs().stream()
                .filter(leg -> !leg.events().isEmpty())
                .map(leg -> leg.arrival().x())
                .toList();
    return old != null
        && events.apply(old).size() == events.apply(found.chain).size()
        && Lists.all(
            events.apply(old),
            x -> Lists.any(events.apply(found.chain), y -> Vectors.distance(x, y, reach) < SAME));
  }
}
