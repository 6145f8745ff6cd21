package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.data;
import static org.saltus.testing.Workbench.files;
import static org.saltus.testing.Workbench.flat;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.numbers;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;
import static org.saltus.testing.Workbench.response;
import static org.saltus.testing.Workbench.settings;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.iprc.Jump;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Vectors;

/** Values computed apart from Saltus, by mpmath at 50 digits and by SciPy. */
class ReferenceTest {
  static List<String> orbits() throws IOException {
    List<String> orbits = new ArrayList<>();
    for (String file : files("reference")) {
      if (data(file).has("crossings")) {
        orbits.add(file);
      }
    }
    return orbits;
  }

  static List<String> cases() throws IOException {
    return files("cases").stream()
        .filter(file -> !file.contains("expected") && !file.contains("regions"))
        .toList();
  }

  static List<String> literature() throws IOException {
    return files("literature");
  }

  @ParameterizedTest
  @MethodSource("orbits")
  void orbitMatchesItsReference(String file) throws IOException {
    JsonObject expected = data(file);
    PhaseResponse response =
        response(model(expected.get("model").getAsString()), settings(expected));
    double tolerance = expected.get("computedWith").getAsString().contains("mpmath") ? 1e-10 : 1e-7;
    near(new double[] {response.cycle().period()}, numbers(expected.get("period")), tolerance);
    JsonObject samples = expected.getAsJsonObject("samples");
    double[] phases = numbers(samples.get("phase"));
    near(
        Arrays.stream(phases).flatMap(phase -> Arrays.stream(response.at(phase))).toArray(),
        numbers(samples.get("z")),
        tolerance);
    near(
        Arrays.stream(phases)
            .flatMap(phase -> Arrays.stream(response.cycle().stateAt(phase).variables()))
            .toArray(),
        numbers(samples.get("state")),
        tolerance);
    JsonArray crossings = expected.getAsJsonArray("crossings");
    assertThat(response.jumps()).hasSize(crossings.size());
    for (int k = 0; k < crossings.size(); k++) {
      JsonObject crossing = crossings.get(k).getAsJsonObject();
      Jump jump = response.jumps().get(k);
      near(flat(jump.crossing().saltation()), numbers(crossing.get("saltation")), 100 * tolerance);
      assertThat(jump.matrix().isEmpty()).isEqualTo(crossing.get("jump").isJsonNull());
      jump.matrix()
          .ifPresent(matrix -> near(flat(matrix), numbers(crossing.get("jump")), 100 * tolerance));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void hardCaseGivesItsPeriodOrItsReason(String file) throws IOException {
    JsonObject expected =
        data("cases/expected.json").getAsJsonObject(file.replaceAll(".*/|\\..*", ""));
    if (expected.has("reason")) {
      assertThat(refusal(() -> response(model(file))).reason().key())
          .isEqualTo(expected.getAsJsonArray("reason").get(0).getAsString());
      return;
    }
    PhaseResponse response = response(model(file));
    near(new double[] {response.cycle().period()}, numbers(expected.get("period")), 1e-8);
    assertThat(response.jumps())
        .hasSize(
            expected.has("crossings")
                ? expected.getAsJsonArray("crossings").size()
                : expected.get("crossingCount").getAsInt());
    for (JsonElement each :
        expected.has("crossings") ? expected.getAsJsonArray("crossings") : new JsonArray()) {
      double[] point = numbers(each.getAsJsonObject().get("point"));
      Jump jump =
          response.jumps().stream()
              .min(
                  Comparator.comparingDouble(
                      other -> Vectors.largest(Vectors.minus(other.crossing().point(), point))))
              .orElseThrow();
      near(
          Vectors.joined(jump.before(), jump.after()),
          Vectors.joined(
              numbers(each.getAsJsonObject().get("zBefore")),
              numbers(each.getAsJsonObject().get("zAfter"))),
          1e-6);
    }
  }

  @ParameterizedTest
  @MethodSource("literature")
  void modelFromTheLiteratureAgreesWithDirectPerturbation(String file) {
    assertThat(PHASES.check(response(model(file)), 5).error()).isBetween(1e-14, 1e-5);
  }

  @Test
  void nonlinearModelWithACurvedBoundaryAgreesWithDirectPerturbation() {
    PhaseResponse response =
        response(
            ode(
                "x'=y+0.3*heav(x^2+2*y^2+x*y-5)",
                "y'=(1-x^2)*y-x-if(x^2+2*y^2+x*y>5)then(0.2*y^3)else(0)",
                "init x=2"));
    assertThat(response.jumps()).isNotEmpty();
    assertThat(PHASES.check(response, 16).error()).isLessThan(1e-5);
  }

  @Test
  void directCheckNoticesAWrongCurve() {
    PhaseResponse right = response(model("glass"));
    PhaseResponse other = response(model("glass"), DEFAULTS.withParameter("a1", -5.5));
    PhaseResponse mixed =
        (PhaseResponse)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {PhaseResponse.class},
                (proxy, method, arguments) ->
                    method.invoke(method.getName().equals("cycle") ? right : other, arguments));
    assertThat(PHASES.check(mixed, 8).error()).isGreaterThan(1e-2);
  }
}
