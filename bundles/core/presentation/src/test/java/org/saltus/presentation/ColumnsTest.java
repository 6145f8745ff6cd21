package org.saltus.presentation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.saltus.document.Table;
import org.saltus.presentation.service.DocumentToolkit;
import org.saltus.report.View;
import org.saltus.toolkit.Tabulation;
import org.saltus.toolkit.Toolkit;

class ColumnsTest {
  private static final Columns<Integer> SQUARES =
      Columns.indexed(9).with("square", k -> (double) k * k);

  @Test
  void toolkitRoundsOnlyTheText() {
    Toolkit toolkit = new DocumentToolkit();
    Tabulation<String> table =
        toolkit
            .tabulate(List.of("pi"))
            .with("name", name -> name)
            .with("value", name -> Math.PI, name -> 0.004);
    List<String> keys = List.of("name", "value");
    assertThat(table.data().asMap())
        .containsExactly(Map.entry("name", List.of("pi")), Map.entry("value", List.of(Math.PI)));
    assertThat(table.table()).isEqualTo(new Table(keys, List.of(List.of("pi", Math.PI))));
    assertThat(table.text()).isEqualTo(new Table(keys, List.of(List.of("pi", 3.14))));
    assertThat(toolkit.rounded(Math.E, 0.04)).isEqualTo(2.7);
  }

  @Test
  void vectorHasOneKeyAndAHeadingForEachComponent() {
    Columns<Integer> table =
        Columns.indexed(1)
            .with("z", List.of("z_x", "z_y"), k -> new double[] {1.234, 5.678})
            .showing(List.of("Y"), new int[] {1}, k -> new double[] {0.4, 0.04});
    assertThat(table.objects()).containsExactly(Map.of("z", List.of(1.234, 5.678)));
    assertThat(table.table())
        .isEqualTo(new Table(List.of("z_x", "z_y"), List.of(List.of(1.234, 5.678))));
    assertThat(table.text()).isEqualTo(new Table(List.of("Y"), List.of(List.of(5.7))));
  }

  @Test
  void absentVectorLeavesAllItsCellsBlank() {
    Columns<Integer> table =
        Columns.indexed(1)
            .with("z", List.of("a", "b"), k -> Optional.empty())
            .with("ok", k -> true);
    assertThat(table.only("ok", "z").table())
        .isEqualTo(new Table(List.of("ok", "a", "b"), List.of(List.of(1.0, "", ""))));
  }

  @Test
  void spreadRowsIncludeBothEnds() {
    assertThat(SQUARES.spread(2).data().asMap()).containsEntry("square", List.of(0.0, 16.0, 64.0));
  }

  @Test
  void fullViewKeepsEveryRow() {
    assertThat(SQUARES.first(2, View.defaults()).size()).isEqualTo(2);
    assertThat(SQUARES.first(2, View.defaults().inFull()).size()).isEqualTo(9);
  }
}
