package org.saltus.presentation.service;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.saltus.cycle.Orbit;
import org.saltus.document.Plot;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.toolkit.Tabulation;
import org.saltus.toolkit.Toolkit;

/** The toolkit, made of the parts that the built-in documents use. */
@Component
public final class DocumentToolkit implements Toolkit {
  @Override
  public Plot portrait(Orbit orbit, View view) {
    return new Portrait(orbit, new Subject(orbit.oscillator(), view)).plain();
  }

  @Override
  public double rounded(double value, double error) {
    return Digits.within(value, error);
  }

  @Override
  public <R> Tabulation<R> tabulate(List<R> rows) {
    return Columns.of(List.copyOf(rows));
  }
}
