package org.saltus.search;

import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.ode;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.saltus.Settings;
import org.saltus.model.Model;
import org.saltus.support.Numbers;

/**
 * A random smooth change of the variables x and y to X and Y: two curved shears, a rotation, units
 * and offsets, and a unit of time.
 */
final class Disguise {
  private final KnownOscillator known;
  private final double wave;
  private final double bend;
  private final double cos;
  private final double sin;
  private final double[] unit = new double[2];
  private final double[] offset = new double[2];
  private final double tick;

  Disguise(KnownOscillator known, Random random) {
    this.known = known;
    boolean curved = random.nextInt(4) > 0;
    wave = curved ? random.nextDouble(-0.5, 0.5) : 0;
    bend = curved ? random.nextDouble(-0.5, 0.5) : 0;
    double angle = random.nextDouble(2 * Math.PI);
    cos = Math.cos(angle);
    sin = Math.sin(angle);
    for (int i = 0; i < 2; i++) {
      unit[i] = Math.pow(10, random.nextDouble(-6, 6));
      offset[i] =
          random.nextBoolean()
              ? 0
              : unit[i] * (random.nextBoolean() ? 1 : -1) * Math.pow(10, random.nextDouble(-1, 4));
    }
    tick = Math.pow(10, random.nextDouble(-5, 5));
  }

  private static String term(double value) {
    return "(" + Numbers.exact(value) + ")";
  }

  /**
   * The model. With a = x / size + wave sin(y / size) and b = y / size + bend a², X and Y are
   * affine in a and b.
   */
  Model model() {
    List<String> lines = new ArrayList<>(List.of("par m=" + known.m().toPlainString()));
    Map.of(
            "wave",
            wave,
            "bend",
            bend,
            "c",
            cos,
            "s",
            sin,
            "ux",
            unit[0],
            "uy",
            unit[1],
            "ox",
            offset[0],
            "oy",
            offset[1],
            "tick",
            tick,
            "size",
            known.size())
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByKey())
        .forEach(each -> lines.add(each.getKey() + "=" + term(each.getValue())));
    lines.addAll(
        List.of(
            "a=c*(XX-ox)/ux+s*(YY-oy)/uy",
            "b=c*(YY-oy)/uy-s*(XX-ox)/ux",
            "y=size*(b-bend*a^2)",
            "x=size*(a-wave*sin(y/size))",
            "q=x^2+y^2",
            "vx=" + known.dx(),
            "vy=" + known.dy(),
            "va=(vx+wave*cos(y/size)*vy)/size",
            "vb=vy/size+2*bend*a*va",
            "XX'=ux*(c*va-s*vb)/tick",
            "YY'=uy*(s*va+c*vb)/tick"));
    if (known.fires()) {
      lines.addAll(
          List.of(
              "na=wave*sin(y)",
              "nb=y+bend*na^2",
              "global 1 x-1 {XX=ox+ux*(c*na-s*nb);YY=oy+uy*(s*na+c*nb)}"));
    }
    return ode(lines.toArray(String[]::new));
  }

  /**
   * Settings that start a little outside the cycle, and put phase zero where the closed form has
   * it.
   */
  Settings settings() {
    double[] near = known.at().apply(0.3 * Math.min(1, known.period()));
    double a = 1.05 * near[0] / known.size() + wave * Math.sin(1.05 * near[1] / known.size());
    double b = 1.05 * near[1] / known.size() + bend * a * a;
    Settings settings =
        DEFAULTS
            .withStart("XX", offset[0] + unit[0] * (cos * a - sin * b))
            .withStart("YY", offset[1] + unit[1] * (sin * a + cos * b));
    return known.fires() ? settings : settings.withZero("y");
  }

  double period() {
    return tick * known.period();
  }

  /** The true iPRC in X and Y, by the chain rule. */
  double[] response(double phase) {
    double[] at = known.at().apply(phase * known.period());
    double y = at[1] / known.size();
    double a = at[0] / known.size() + wave * Math.sin(y);
    double byB = known.size() * (at[3] - wave * Math.cos(y) * at[2]);
    double byA = known.size() * at[2] - 2 * bend * a * byB;
    return new double[] {(cos * byA - sin * byB) / unit[0], (sin * byA + cos * byB) / unit[1]};
  }
}
