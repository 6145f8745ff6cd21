package org.saltus.validation;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.model.Validator;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;

/** What a validation found. */
record ValidationDocument(Subject subject, List<Validator.Finding> findings) implements Document {
  private long faults() {
    return findings.stream()
        .filter(finding -> finding.verdict() == Validator.Verdict.FAULT)
        .count();
  }

  @Override
  public Fields data() {
    return subject.head().with("sound", faults() == 0).with("checks", columns().objects());
  }

  private Columns<Validator.Finding> columns() {
    return Columns.of(findings)
        .with("check", Validator.Finding::check)
        .with("verdict", finding -> finding.verdict().name().toLowerCase(Locale.ROOT))
        .with("detail", Validator.Finding::detail);
  }

  @Override
  public void text(Page page) {
    String verdict =
        faults() == 0 ? "sound" : "NOT sound, with " + Prose.count((int) faults(), "fault");
    page.line(subject.name() + ": " + verdict);
    page.gap().table(new Table(List.of(), table().orElseThrow().rows()));
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(columns().only("verdict", "check", "detail").table());
  }

  @Override
  public List<String> warnings() {
    return subject.oscillator().model().declaration().warnings();
  }
}
