package org.saltus.report.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.refusal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Table;

class DocumentRendererTest {
  private static final String HOSTILE = "=<b>&\"x";

  private record Sample() implements Document {
    @Override
    public Fields data() {
      return new Fields().with("name", HOSTILE).with("z", new double[] {0.1, Double.NaN, -0.0});
    }

    @Override
    public void text(Page page) {
      page.line("a\u001bb").table(table().orElseThrow());
    }

    @Override
    public Optional<Table> table() {
      return Optional.of(new Table(List.of("name", "share"), List.of(List.of(HOSTILE, 0.25))));
    }

    @Override
    public Optional<Figure> figure() {
      return Optional.of(new Figure(HOSTILE, sketches()));
    }

    @Override
    public List<Plot> sketches() {
      return List.of(
          new Plot(
              "",
              Axis.of("t"),
              Axis.of(HOSTILE),
              List.of(
                  new Series(
                      "curve",
                      Series.Style.LINE,
                      Palette.INK,
                      new double[] {0, 1},
                      new double[] {1, 2}))));
    }

    @Override
    public List<String> warnings() {
      return List.of("careful");
    }
  }

  private static byte[] bytes(String format) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new DocumentRenderer().report(new Sample(), "saltus sample").write(format, out);
    return out.toByteArray();
  }

  private static String written(String format) throws IOException {
    return new String(bytes(format), StandardCharsets.UTF_8);
  }

  @Test
  void jsonIsOneLineWithNullForWhatIsNoNumber() throws IOException {
    assertThat(written("json"))
        .isEqualTo("{\"name\":\"=<b>&\\\"x\",\"z\":[0.1,null,0.0],\"warnings\":[\"careful\"]}\n");
  }

  @Test
  void csvKeepsTextFromBeingAFormula() throws IOException {
    assertThat(written("csv")).isEqualTo("name,share\n\"'=<b>&\"\"x\",0.25\n");
    assertThat(written("dat")).isEqualTo("0.25\n");
  }

  @Test
  void textHasNoControlCharactersAndATerminalGetsAPlotToo() throws IOException {
    assertThat(written("text")).startsWith("a b\n");
    assertThat(written("terminal")).startsWith(written("text")).hasSizeGreaterThan(200);
  }

  @Test
  void svgIsWellFormedAndKeepsTextAsText() throws Exception {
    assertThat(
            javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(bytes("svg")))
                .getDocumentElement()
                .getTextContent())
        .contains(HOSTILE, "curve");
  }

  @Test
  void pngIsAnImage() throws IOException {
    assertThat(javax.imageio.ImageIO.read(new ByteArrayInputStream(bytes("png"))).getWidth())
        .isGreaterThan(1000);
  }

  @Test
  void unknownFormatIsRefused() {
    assertThat(
            refusal(
                () -> {
                  try {
                    bytes("pdf");
                  } catch (IOException e) {
                    throw new AssertionError(e);
                  }
                }))
        .hasMessageContaining(".pdf");
  }
}
