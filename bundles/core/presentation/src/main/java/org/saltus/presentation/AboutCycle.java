package org.saltus.presentation;

import java.util.List;
import java.util.Optional;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.presentation.TableRows.Row;
import org.saltus.report.View;

/** A document about a result that rests on a cycle. */
public interface AboutCycle extends Document {
  /** The cycle. */
  LimitCycle cycle();

  /** How the result is to be shown. */
  View view();

  /** The names of the model and its variables, and which of them are shown. */
  default Subject subject() {
    return new Subject(cycle().oscillator(), view());
  }

  /** The digits that the cycle's accuracy supports. */
  default Digits digits() {
    return new Digits(cycle());
  }

  /** The keys that the JSON begins with. */
  default Fields head(double residual) {
    return subject().head(cycle(), residual);
  }

  /** A table with a row for each of so many evenly spaced phases. */
  default Columns<Row> atPhases(int count) {
    return Columns.of(TableRows.even(cycle(), count)).with("phase", Row::phase);
  }

  /** A table with a row for each sample, and for both sides of each crossing. */
  default Columns<Row> atSamplesAndCrossings() {
    return Columns.of(TableRows.of(cycle(), view().samples())).with("phase", Row::phase);
  }

  /** The phase of each crossing. */
  default double[] crossingPhases() {
    return cycle().crossings().stream().mapToDouble(at -> at.time() / cycle().period()).toArray();
  }

  @Override
  default Optional<Oscillator> oscillator() {
    return Optional.of(cycle().oscillator());
  }

  @Override
  default List<String> warnings() {
    return cycle().warnings();
  }
}
