package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.testing.Workbench.COMPILER;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;
import static org.saltus.testing.Workbench.response;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.saltus.Settings;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Declaration;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.PhaseZero;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.model.Validator;
import org.saltus.numerics.Vectors;
import org.saltus.validation.ModelValidator;

class InvariantsTest {
  @Property(tries = 40, seed = "1")
  void randomGlassNetworksAreNormalizedAllRoundAndBothIntegratorsAgree(@ForAll long seed) {
    Random random = new Random(seed);
    Settings settings = DEFAULTS;
    // Targets that lie further round than out make the origin repel, so that a cycle exists.
    String[] names = {"-a1", "+b1", "-b2", "-a2", "+a3", "-b3", "+b4", "+a4"};
    for (int k = 0; k < 8; k++) {
      settings =
          settings.withParameter(
              names[k].substring(1),
              (names[k].startsWith("-") ? -1 : 1)
                  * (k % 2 == 0 ? 1 + 4 * random.nextDouble() : 6 + 9 * random.nextDouble()));
    }
    PhaseResponse exact = response(model("glass"), settings);
    PhaseResponse stepped = response(model("glass"), settings.withIntegrator("explicit"));
    LimitCycle cycle = exact.cycle();
    assertThat(cycle.integrators()).containsExactly("affine");
    assertThat(stepped.cycle().period()).isCloseTo(cycle.period(), withinPercentage(1e-7));
    for (double phase = 0; phase < 1; phase += 0.031) {
      LimitCycle.Place place = cycle.locate(phase);
      assertThat(
              Vectors.dot(cycle.pieces().get(place.piece()).field(place.time()), exact.at(phase))
                  * cycle.period())
          .isCloseTo(1, within(1e-12));
      near(stepped.at(phase), exact.at(phase), 1e-8);
    }
  }

  @Property(tries = 60, seed = "1")
  void rescalingTimeOrVariablesRescalesTheAnswerAndNothingElse(
      @ForAll @IntRange(min = -1, max = 1) int time,
      @ForAll @IntRange(min = -1, max = 1) int first,
      @ForAll @IntRange(min = -1, max = 1) int second,
      @ForAll @IntRange(max = 4) int kind) {
    double[] units = {Math.pow(1e6, time), Math.pow(1e6, first), Math.pow(1e6, second)};
    PhaseResponse plain = response(scaled(kind, 1, 1, 1));
    PhaseResponse scaled = response(scaled(kind, units[0], units[1], units[2]));
    assertThat(scaled.cycle().period() / units[0])
        .isCloseTo(plain.cycle().period(), withinPercentage(1e-7));
    assertThat(scaled.jumps()).hasSameSizeAs(plain.jumps());
    assertThat(scaled.cycle().warnings()).isEmpty();
    assertThat(scaled.cycle().multipliers().get(1).re())
        .isCloseTo(plain.cycle().multipliers().get(1).re(), within(1e-7));
    for (double phase = 0; phase < 1; phase += 0.13) {
      near(
          Vectors.product(scaled.at(phase), new double[] {units[1], units[2]}),
          plain.at(phase),
          1e-6);
    }
  }

  private static Model scaled(int kind, double time, double first, double second) {
    String[][] models = {
      {"3*heav(u-0.3)-u-v", "2*u", ""},
      {"v", "(1-u^2)*v-u", ""},
      {"2-u-v", "-v/3", "global 1 u-1 {x=0;y=y+0.5*sy}"},
      {"v", "-u-sign(v-0.2)/(1+3*abs(v-0.2))", ""},
      {"v", "200*(1-u^2)*v-u", ""}
    };
    return ode(
        "par st=" + time + ",sx=" + first + ",sy=" + second,
        "u=x/sx",
        "v=y/sy",
        "x'=sx/st*(" + models[kind][0] + ")",
        "y'=sy/st*(" + models[kind][1] + ")",
        models[kind][2],
        "init x=" + 0.5 * first);
  }

  @Test
  void wrongJacobianIsRefusedAndValidationNamesTheEntry() {
    Declaration declaration = Declaration.named("wrong").variable("x", 2).variable("y", 0).build();
    Model wrong =
        new Model() {
          @Override
          public Declaration declaration() {
            return declaration;
          }

          @Override
          public SmoothMap field(Mode mode) {
            return new SmoothMap() {
              @Override
              public void evaluate(double[] x, double[] p, double[] out) {
                out[0] = x[1];
                out[1] = (1 - x[0] * x[0]) * x[1] - x[0];
              }

              @Override
              public void jacobian(double[] x, double[] p, double[][] out) {
                out[0] = new double[] {0, 1};
                out[1] = new double[] {-2.01 * x[0] * x[1] - 1, 1 - x[0] * x[0]};
              }
            };
          }
        };
    assertThat(refusal(() -> response(wrong)).getMessage()).contains("residual");
    assertThat(new ModelValidator(SIMULATOR, FINDER, COMPILER).validate(wrong, DEFAULTS))
        .filteredOn(finding -> finding.verdict() == Validator.Verdict.FAULT)
        .singleElement()
        .asString()
        .contains("component 2 by x");
  }

  @Test
  void modelInJavaNeedsNoDerivatives() {
    Declaration declaration =
        Declaration.named("java")
            .variable("v", 0.5)
            .variable("w", -2)
            .phaseZero(new PhaseZero(PhaseZero.When.RISING, "v - 0.3"))
            .build();
    Model mckean =
        new Model() {
          @Override
          public Declaration declaration() {
            return declaration;
          }

          @Override
          public List<Switch> switches() {
            return List.of(new Switch("v - 0.3", Switch.Kind.SIGN));
          }

          @Override
          public SmoothMap switching(Mode mode) {
            return (x, p, h) -> h[0] = x[0] - 0.3;
          }

          @Override
          public SmoothMap field(Mode mode) {
            return (x, p, out) -> {
              out[0] = (mode.isAbove(0) ? 3 : 0) - x[0] - x[1];
              out[1] = 2 * x[0];
            };
          }
        };
    near(response(mckean).at(0.3), response(model("mckean")).at(0.3), 1e-8);
  }
}
