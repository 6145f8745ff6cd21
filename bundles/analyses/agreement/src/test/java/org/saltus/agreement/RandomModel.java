package org.saltus.agreement;

import static org.saltus.testing.Workbench.ode;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.saltus.model.Model;

/**
 * A random oscillator whose drive comes from the parameter p by a roundabout way. It is text, so
 * that p can be changed by editing it.
 */
record RandomModel(Core core, Route route, boolean followed, double p, double a, double k) {
  /** The oscillator, whose speed is set by DRIVE. */
  enum Core {
    ADAPTING("v'=DRIVE-v-w", "w'=-w/(1+a)", "global 1 v-1 {v=0;w=w+0.3*a SETS}"),
    RESTING("v'=heav(-r)*(DRIVE-v)", "r'=-heav(r)", "global 1 v-1 {v=0;r=0.2*a SETS}"),
    SWITCHING(
        "x'=x*(1-x^2-y^2)-DRIVE*y*(1+0.4*a*heav(y))",
        "y'=y*(1-x^2-y^2)+DRIVE*x",
        "init x=0.8,y=0.1",
        "global 1 x-0.3 {x=x SETS}"),
    SLIDING(
        "x'=v", "v'=-x-sign(v-0.2*DRIVE)/(1+(2+a)*abs(v-0.2*DRIVE))", "global 1 x-0.1 {x=x SETS}"),
    FORCED("v'=DRIVE-v+(2+a)*sin(2*pi*t/(0.5*p))", "global 1 v-1 {v=0 SETS}");

    private final List<String> lines;

    Core(String... lines) {
      this.lines = List.of(lines);
    }
  }

  /** How p comes to be the drive, with what the core's reset must set for that. */
  enum Route {
    DIRECT("p", ""),
    PROTOCOL("q", "", "par q=0.4", "global 1 t-3 {q=p}"),
    LATCH("q", "", "par q=1.3", "s'=1-s", "global 1 s-0.5 {q=p}"),
    MEMORY("q", ";q=q+k*(p-q)", "par q=1.7"),
    MEMORY_OF_LATCH(
        "q", ";q=q+k*(goal-q)", "par q=1.7,goal=1.5", "s'=1-s", "global 1 s-0.5 {goal=p}"),
    TOGGLED_LATCH("(1.8+0.05*q)", ";q=-q", "par q=0", "s'=1-s", "global 1 s-0.5 {q=p}"),
    DOSE("b", "", "b'=c-b", "c'=b-c", "init b=1.2,c=1.2", "global 1 t-2 {c=c+2*(p-1.2)}"),
    VOLUME("b", "", "b'=c-b", "c'=p*(b-c)", "init b=3,c=0");

    private final String drive;
    private final String sets;
    private final List<String> lines;

    Route(String drive, String sets, String... lines) {
      this.drive = drive;
      this.sets = sets;
      this.lines = List.of(lines);
    }
  }

  /** The model of a seed. Any forty seeds in a row give every core with every route. */
  static RandomModel of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return new RandomModel(
        Core.values()[(int) (seed % Core.values().length)],
        Route.values()[(int) (seed % Route.values().length)],
        random.nextBoolean(),
        random.nextDouble(1.7, 2.3),
        random.nextDouble(0.5, 1.5),
        Math.pow(10, random.nextDouble(-5, -0.1)));
  }

  /** The model whose file has this value for p. */
  Model edited(double value) {
    List<String> lines = new ArrayList<>(List.of("par p=" + value + ",a=" + a + ",k=" + k));
    core.lines.forEach(
        line -> lines.add(line.replace("DRIVE", route.drive).replace(" SETS", route.sets)));
    lines.addAll(route.lines);
    // Like stages in a row make the monodromy matrix defective.
    for (int stage = 0; followed && stage < 5; stage++) {
      lines.add(
          "f"
              + stage
              + "'=0.7*("
              + (stage == 0 ? core.lines.get(0).substring(0, 1) : "f" + (stage - 1))
              + "-f"
              + stage
              + ")");
    }
    return ode(lines.toArray(String[]::new));
  }
}
