package org.saltus.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;

class ExpressionsTest {
  private static Model model(String derivative, String... definitions) {
    ModelBuilder builder =
        new ModelBuilder(Text.at("m", "m"))
            .parameter(Text.at("m", "a"), 0.7)
            .equation(new Assignment(Text.at("m", "x"), Text.at("m", derivative)));
    Stream.of(definitions)
        .map(line -> line.split("=", 2))
        .forEach(
            parts ->
                builder.definition(new Assignment(Text.at("m", parts[0]), Text.at("m", parts[1]))));
    return builder.build();
  }

  private static Mode modeAt(Model model, double x) {
    long[] sides = new long[model.switches().size()];
    double[] h = new double[sides.length];
    for (int j = 0; j < sides.length; j++) {
      model.switching(Mode.of(sides)).evaluate(new double[] {x}, new double[] {0.7}, h);
      sides[j] =
          (long) (model.switches().get(j).kind().counts() ? Math.floor(h[j]) : Math.signum(h[j]));
    }
    return Mode.of(sides);
  }

  /** The value, its derivative by x, and its derivative by a. */
  private static double[] at(Model model, double x) {
    SmoothMap field = model.field(modeAt(model, x));
    double[][] out = new double[3][1];
    field.evaluate(new double[] {x}, new double[] {0.7}, out[0]);
    field.jacobian(new double[] {x}, new double[] {0.7}, new double[][] {out[1]});
    field.parameterDerivative(new double[] {x}, new double[] {0.7}, 0, out[2]);
    return new double[] {out[0][0], out[1][0], out[2][0]};
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "2^3^2;512",
        "-2^2;-4",
        "2^-1;0.5",
        "1 + 2 < 4;1",
        "1 or 0 and 0;1",
        "not x > 3;1",
        "8/4/2;1",
        "heav(x - 2);1",
        "sign(x - 2);0",
        "x > 2;0",
        "x >= 2;1",
        "mod(-x, 3);1",
        "max(1, x, -3);2",
        "if(x == 2, 5, 6);5",
        "A * 10;7",
        "ceil(x - 0.5);2",
        "atan2(0 * x, -x);3.141592653589793"
      })
  void expressionsHaveTheirUsualMeaning(String text, double expected) {
    assertThat(at(model(text), 2)[0]).isCloseTo(expected, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sin(a*x)*cos(x)/tan(x)",
        "asin(a*x)+acos(x/2)*atan(x)",
        "sinh(x)*cosh(a*x)-tanh(x/a)",
        "exp(-x/a)+log(x)+log10(a*x)+sqrt(x+a)",
        "x^a+a^x+x^-2",
        "erf(a*x)+erfc(x)+lgamma(x+a)",
        "atan2(x,a)+atan2(a,-x)+hypot(x,a)",
        "1/(1+exp(-x/a))",
        "(x+a)/(1-exp(-(x+a)/3))",
        "abs(x-a)*min(x,a)+mod(5*x,a)",
        "max(0,x-a/2)^1.5"
      })
  void symbolicDerivativesMatchDifferences(String text) {
    Model model = model(text);
    SmoothMap differenced = model.field(modeAt(model, 0.6))::evaluate;
    double[][] out = new double[2][1];
    differenced.jacobian(new double[] {0.6}, new double[] {0.7}, new double[][] {out[0]});
    differenced.parameterDerivative(new double[] {0.6}, new double[] {0.7}, 0, out[1]);
    assertThat(Arrays.copyOfRange(at(model, 0.6), 1, 3))
        .containsExactly(new double[] {out[0][0], out[1][0]}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"1/(1+exp(-x)), 40, 1", "1/(1+exp(-x)), -40, 1", "tanh(x), 20, 4", "tanh(x), -20, 4"})
  void slopesOfSigmoidsKeepTheirDigitsInBothTails(String text, double x, double factor) {
    assertThat(at(model(text), x)[1] / Math.exp(-40)).isCloseTo(factor, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.1*(x+40)/(1-exp(-(x+40)/10))",
        "(-4-0.1*x)/(exp(-0.1*(x+40))-1)",
        "0.1/(1-exp(-(x+40)/10))*(x+40)"
      })
  void rateFunctionsAreSmoothThroughTheirRemovableSingularity(String text) {
    for (double offset : new double[] {0, 1e-13, -1e-9, 1e-5}) {
      double[] values = at(model(text), -40 + offset);
      assertThat(values[0]).isCloseTo(1 + offset / 20, within(1e-12));
      assertThat(values[1]).isCloseTo(0.05 + offset / 600, within(1e-12));
    }
  }

  @Test
  void steepSigmoidHasZeroSlopeWhereItsExponentialOverflows() {
    assertThat(at(model("1/(1+exp(-5000*x))"), -1)).containsExactly(new double[3], within(1e-300));
  }

  @Test
  void branchNotTakenMayHaveNoValue() {
    assertThat(at(model("heav(x)*log(x) + if(x > 0, sqrt(x), 3*x)"), -1)).containsExactly(-3, 3, 0);
  }

  @Test
  void oneSurfaceWrittenSeveralWaysIsOneSwitch() {
    assertThat(model("heav(x-a) + sign(a-x) + abs(x-a) + max(x,a)").switches()).hasSize(1);
  }

  @Test
  void affineModesAreToldFromOthers() {
    Model model = model("if(x > 0, x^2, a*a*x + exp(a))");
    assertThat(model.field(modeAt(model, -1)).isAffine()).isTrue();
    assertThat(model.field(modeAt(model, 1)).isAffine()).isFalse();
  }

  @Test
  void sharedSubexpressionsKeepNestedFunctionsFromGrowingExponentially() {
    String[] doubling =
        IntStream.rangeClosed(0, 60)
            .mapToObj(
                k ->
                    "f" + k + "(u)=" + (k == 0 ? "u" : "f" + (k - 1) + "(u) + f" + (k - 1) + "(u)"))
            .toArray(String[]::new);
    assertThat(at(model("f60(x)", doubling), 1)[1]).isEqualTo(Math.pow(2, 60));
  }

  @Test
  void longChainsOfDefinitionsAndTermsNeedNoStack() {
    String[] chain =
        IntStream.range(0, 20_000)
            .mapToObj(k -> "u" + k + "=" + (k == 19_999 ? "x" : "u" + (k + 1) + " + x"))
            .toArray(String[]::new);
    assertThat(at(model("u0" + " + x".repeat(50_000), chain), 1)[1]).isEqualTo(70_000);
  }
}
