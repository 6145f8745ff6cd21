package org.saltus.shell;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.presentation.Forwarding;
import org.saltus.presentation.Subject;
import org.saltus.report.View;

/**
 * A document that rests on a cycle, with whatever it leaves out of the keys and warnings that all
 * such have.
 */
record CycleFacts(Document document, LimitCycle cycle) implements Forwarding {
  @Override
  public Fields data() {
    Fields own = document.data();
    return own.keys().contains("accuracy")
        ? own
        : new Subject(cycle.oscillator(), View.defaults()).head(cycle, cycle.residual()).and(own);
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(cycle.warnings().stream(), document.warnings().stream())
        .distinct()
        .toList();
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return document.oscillator().or(() -> Optional.of(cycle.oscillator()));
  }

  @Override
  public Document inFull() {
    return new CycleFacts(document.inFull(), cycle);
  }
}
