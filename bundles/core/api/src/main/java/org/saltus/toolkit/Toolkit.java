package org.saltus.toolkit;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.cycle.Orbit;
import org.saltus.document.Plot;
import org.saltus.report.View;

/** The service that makes the usual parts of a document. Any thread may use it. */
@ProviderType
public interface Toolkit {
  /**
   * The phase portrait of a cycle or trajectory, in the view's variables, with its switching
   * surfaces.
   */
  Plot portrait(Orbit orbit, View view);

  /**
   * The value, rounded at a decimal place that is at least twice its absolute error. With an error
   * of 0 it is unchanged.
   */
  double rounded(double value, double error);

  /** A table with a row for each of these items, and no columns yet. */
  <R> Tabulation<R> tabulate(List<R> rows);
}
