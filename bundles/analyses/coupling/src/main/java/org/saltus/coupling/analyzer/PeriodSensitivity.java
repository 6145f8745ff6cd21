package org.saltus.coupling.analyzer;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.saltus.coupling.Sensitivity;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Vectors;
import org.saltus.tangent.Differentiable;
import org.saltus.tangent.Tangent;

/** A change of a parameter gains some phase each lap, so dT/dp is -T times that gain. */
public final class PeriodSensitivity implements Sensitivity {
  private final Supplier<PhaseResponse> response;
  private final Map<String, Double> derivatives = new LinkedHashMap<>();
  private final Map<String, String> omitted = new LinkedHashMap<>();
  private final List<String> warnings;

  /** That of a cycle. A forced one has no iPRC, so that is only asked for if a client wants it. */
  public PeriodSensitivity(LimitCycle cycle, Supplier<PhaseResponse> response) {
    this.response = response;
    List<String> names = List.copyOf(cycle.oscillator().parameters().keySet());
    double[] values = Vectors.of(cycle.oscillator().parameters());
    List<Tangent> tangents = Differentiable.of(cycle).tangents(names);
    double[] gains = DriveResponse.gainsPerLap(cycle, tangents, values);
    IntStream.range(0, names.size())
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -Math.abs(values[k] * gains[k])))
        .forEachOrdered(
            k -> {
              Optional<String> why =
                  Double.isFinite(gains[k])
                      ? Targets.whyUndefined(cycle, names.get(k), tangents.get(k))
                      : Optional.of("the equations have no finite derivative by it.");
              why.ifPresentOrElse(
                  text -> omitted.put(names.get(k), text),
                  () -> derivatives.put(names.get(k), 0 - cycle.period() * gains[k]));
            });
    warnings = Targets.oneSided(cycle, derivatives.keySet());
  }

  @Override
  public PhaseResponse response() {
    return response.get();
  }

  @Override
  public Map<String, Double> derivatives() {
    return Collections.unmodifiableMap(derivatives);
  }

  @Override
  public Map<String, String> omitted() {
    return Collections.unmodifiableMap(omitted);
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }
}
