package org.saltus.coupling.analyzer;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.coupling.Sensitivity;
import org.saltus.cycle.Oscillator;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Vectors;
import org.saltus.population.Target;

/** A constant drive on a parameter gains some phase each lap, so dT/dp is -T times that gain. */
record PeriodSensitivity(
    PhaseResponse response,
    Map<String, Double> derivatives,
    Map<String, String> omitted,
    List<String> warnings)
    implements Sensitivity {
  static PeriodSensitivity of(PhaseResponse response) {
    Oscillator oscillator = response.cycle().oscillator();
    List<String> names = List.copyOf(oscillator.parameters().keySet());
    double[] values = Vectors.of(oscillator.parameters());
    DriveResponse gains =
        DriveResponse.of(
            response,
            IntStream.range(0, names.size()).mapToObj(k -> new Target(false, k)).toList());
    double[] slopes =
        IntStream.range(0, names.size())
            .mapToDouble(k -> 0 - response.cycle().period() * gains.gainPerLap(k))
            .toArray();
    Map<String, Double> derivatives = new LinkedHashMap<>();
    Map<String, String> omitted = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -Math.abs(values[k] * slopes[k])))
        .forEachOrdered(
            k -> {
              Optional<String> why =
                  Double.isFinite(slopes[k])
                      ? Targets.whyPinned(response.cycle(), names.get(k))
                      : Optional.of("the equations have no finite derivative by it.");
              why.ifPresentOrElse(
                  text -> omitted.put(names.get(k), text),
                  () -> derivatives.put(names.get(k), slopes[k]));
            });
    return new PeriodSensitivity(
        response,
        Collections.unmodifiableMap(derivatives),
        Collections.unmodifiableMap(omitted),
        Targets.oneSided(response.cycle(), derivatives.keySet()));
  }
}
