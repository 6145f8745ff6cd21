package org.saltus.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A weighted sum of variables that the equations keep constant, and that has been made a parameter.
 *
 * @param dependent the last variable of the sum, which has the weight 1 and is now a definition
 * @param weights the weight of each variable, the dependent one included
 * @param parameter the name of the parameter that holds the sum
 */
public record Total(String dependent, Map<String, Double> weights, String parameter) {
  /** What the parameter's name begins with. */
  public static final String PREFIX = "total_";

  /** Copies the weights, in their order. */
  public Total {
    weights = Collections.unmodifiableMap(new LinkedHashMap<>(weights));
  }

  /** The sum at these values of the variables. */
  public double at(Map<String, Double> values) {
    return weights.entrySet().stream()
        .mapToDouble(each -> each.getValue() * values.getOrDefault(each.getKey(), 0.0))
        .sum();
  }
}
