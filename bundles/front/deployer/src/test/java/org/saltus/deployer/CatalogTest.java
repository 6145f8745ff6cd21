package org.saltus.deployer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.saltus.Reason;
import org.saltus.model.Model;
import org.saltus.testing.Workbench;

class CatalogTest {
  private final Catalog catalog = new Catalog();

  @Test
  void higherRankingShadowsUntilItIsRemoved() {
    Model low = ode("x'=1");
    Model high = ode("x'=2");
    catalog.addModel(high, Map.of("service.ranking", 5));
    catalog.addModel(low, Map.of());
    assertThat(catalog.find("m", Path.of(""))).isSameAs(high);
    catalog.removeModel(high);
    assertThat(catalog.find("m", Path.of(""))).isSameAs(low);
  }

  @Test
  void misspeltNameGetsTheNearest() {
    catalog.addModel(model("glass"), Map.of());
    assertThat(refusal(() -> catalog.find("glas", Path.of("")))).hasMessageContaining("'glass'");
  }

  @Test
  void fileIsReadByTheFormatOfItsExtensionInAnyCase(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("cell.ODE"), "v'=1");
    assertThat(refusal(() -> catalog.find("cell.ODE", folder)).reason())
        .isEqualTo(Reason.UNAVAILABLE);
    catalog.addFormat(Workbench.format("any.ode"), Map.of());
    assertThat(catalog.find("cell.ODE", folder).declaration().variables()).containsExactly("v");
  }
}
