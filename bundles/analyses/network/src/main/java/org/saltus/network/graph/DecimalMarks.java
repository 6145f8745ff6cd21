package org.saltus.network.graph;

import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.saltus.support.Names;

/** Watches the numbers of a file for a mark that might part thousands, as in 1,200 beside 0.5. */
final class DecimalMarks {
  private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private record Seen(int row, String cell) {}

  private @Nullable Seen grouped;
  private @Nullable Seen comma;
  private @Nullable Seen point;
  private boolean commaIsDecimal;

  /** Refuses once there are both marks, and one of them might part thousands. */
  void note(Sheet sheet, int row, String cell) {
    boolean hasComma = cell.indexOf(',') >= 0;
    if (!hasComma && cell.indexOf('.') < 0) {
      return;
    }
    Seen seen = new Seen(row, Names.shortened(cell));
    boolean groups = GROUPED.matcher(cell).matches();
    grouped = (grouped == null && groups) ? seen : grouped;
    commaIsDecimal |= hasComma && !groups;
    comma = hasComma ? seen : comma;
    point = hasComma ? point : seen;
    if (grouped != null && comma != null && point != null) {
      throw sheet.fault(
          grouped.row(),
          "'"
              + grouped.cell()
              + "' stands beside '"
              + (grouped.cell().contains(",") ? point : comma).cell()
              + "', so its mark may part thousands. Write one decimal mark throughout, and none"
              + " for thousands.");
    }
  }

  /** A warning, if no number shows that the commas are decimal. */
  Optional<String> doubt(Sheet sheet) {
    return Optional.ofNullable(commaIsDecimal ? null : comma)
        .map(
            seen ->
                sheet.place(seen.row())
                    + ": the comma of '"
                    + seen.cell()
                    + "' is read as a decimal comma. If it parts thousands, leave it out.");
  }
}
