package org.saltus.report.text;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Presenter;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Renderer;
import org.saltus.report.Report;
import org.saltus.report.View;

/** The renderer. */
@Component
public final class DocumentRenderer implements Renderer {
  /** Gives the equations that a web page shows beside a result. */
  @Reference(
      target = "(" + Command.NAME + "=describe)",
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable Presenter descriptions;

  @Override
  public Report report(Document document, String command) {
    Optional<Presenter> current = Optional.ofNullable(descriptions);
    return new DocumentReport(
        document,
        command,
        oscillator -> current.map(each -> each.present(View.defaults(), oscillator)));
  }

  @Override
  public String jsonLine(Fields data) {
    return Json.line(data.asMap());
  }

  @Override
  public String csvLine(List<?> cells) {
    return Csv.line(cells);
  }
}
