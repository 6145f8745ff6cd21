package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.search.Solved.solved;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.saltus.SaltusException;
import org.saltus.cycle.Accuracy;
import org.saltus.numerics.Vectors;

/** The stated accuracy is never better than the true one. */
class AccuracyTest {
  private static final int MODELS = Integer.getInteger("saltus.models", 100);
  private static final double[] TOLERANCES = {1e-6, 1e-8, 1e-11, 1e-11, 1e-13};

  /** The closed forms are evaluated in doubles too. */
  private static final double ROUNDING = 2e-15;

  private static final int SAMPLES = 25;

  /**
   * The shares that were measured on 5,000 models. They allow 1 refusal in 100, and 15 in 5,000.
   */
  private static final double REFUSED = 6.0 / 5000;

  private static final double LOOSELY_BOUNDED = 431.0 / 5000;
  private static final String LOOSE = "within a looser bound";

  @Test
  void disguisedClosedFormsAreWithinTheirBoundsOrRefused() {
    Map<String, Integer> counts = new TreeMap<>();
    List<String> wrong = new ArrayList<>();
    for (int seed = 0; seed < MODELS; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      BigDecimal distance =
          BigDecimal.valueOf(
              1 + random.nextInt(99), 2 + random.nextInt(random.nextBoolean() ? 3 : 8));
      KnownOscillator known = KnownOscillator.of(seed % KnownOscillator.FAMILIES, distance);
      Disguise disguise = new Disguise(known, random);
      double tolerance = TOLERANCES[random.nextInt(TOLERANCES.length)];
      String outcome;
      try {
        outcome =
            judged(
                solved(
                    disguise.model(), disguise.settings().withTolerance(tolerance).withEffort(0.1)),
                disguise);
      } catch (SaltusException e) {
        outcome = "refused as " + e.reason().key();
      }
      if (outcome.startsWith("wrong")) {
        wrong.add(
            "seed "
                + seed
                + ", "
                + known.name()
                + " at "
                + distance
                + ", tolerance "
                + tolerance
                + ": "
                + outcome);
      }
      counts.merge(outcome, 1, Integer::sum);
    }
    System.out.println("Of " + MODELS + " disguised models: " + counts);
    assertThat(wrong).isEmpty();
    int refused =
        counts.entrySet().stream()
            .filter(each -> each.getKey().startsWith("refused"))
            .mapToInt(Map.Entry::getValue)
            .sum();
    assertThat(refused).as("refusals").isLessThanOrEqualTo(most(REFUSED));
    assertThat(counts.getOrDefault(LOOSE, 0))
        .as("loose bounds")
        .isLessThanOrEqualTo(most(LOOSELY_BOUNDED));
  }

  /** The count that this share of the models gives, plus four standard deviations. */
  private static int most(double share) {
    return (int) (share * MODELS + 4 * Math.sqrt(share * MODELS));
  }

  private static String judged(Solved response, Disguise disguise) {
    double inPeriod = Math.abs(response.cycle().period() / disguise.period() - 1);
    double difference = 0;
    double largest = 0;
    for (int k = 0; k < SAMPLES; k++) {
      double[] expected = disguise.response((double) k / SAMPLES);
      difference =
          Math.max(
              difference,
              Vectors.largest(Vectors.minus(response.at((double) k / SAMPLES), expected)));
    }
    for (int k = 0; k <= 1000; k++) {
      largest =
          Math.max(largest, Vectors.largest(disguise.response(Math.min(k / 1000.0, 1 - 1e-12))));
    }
    double inZ = difference / largest;
    Accuracy accuracy = response.cycle().accuracy();
    if (!(inPeriod <= accuracy.period() + ROUNDING && inZ <= accuracy.z() + ROUNDING)) {
      return "wrong by "
          + inPeriod
          + " and "
          + inZ
          + ", bounds "
          + accuracy.period()
          + " and "
          + accuracy.z();
    }
    return accuracy.period() <= Math.max(1e-9, 1e3 * inPeriod)
            && accuracy.z() <= Math.max(1e-9, 1e3 * inZ)
        ? "within a bound that is at most 1,000 times the error"
        : LOOSE;
  }
}
