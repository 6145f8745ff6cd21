package org.saltus.validation;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.model.Validator;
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
    return subject
        .head()
        .with("sound", faults() == 0)
        .with(
            "checks",
            Fields.list(
                findings.size(),
                k ->
                    new Fields()
                        .with("check", findings.get(k).check())
                        .with("verdict", findings.get(k).verdict())
                        .with("detail", findings.get(k).detail())));
  }

  @Override
  public void text(Page page) {
    page.line(
            subject.name()
                + ": "
                + (faults() == 0
                    ? "sound"
                    : "NOT sound, with " + Prose.count((int) faults(), "fault")))
        .gap()
        .table(new Table(List.of(), table().orElseThrow().rows()));
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        new Table(
            List.of("verdict", "check", "detail"),
            findings.stream()
                .map(
                    finding ->
                        List.of(
                            finding.verdict().name().toLowerCase(Locale.ROOT),
                            finding.check(),
                            finding.detail()))
                .toList()));
  }

  @Override
  public List<String> warnings() {
    return subject.oscillator().model().declaration().warnings();
  }
}
