package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageIT {
  private static final String NAME = "</script><b>x";
  private static final String PROBE =
      """
      <script>
      const painted = [...document.querySelectorAll('canvas')].filter(canvas =>
          canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.filter(byte => byte).length > 5000);
      const curve = views.find(view => view.plot.x.label.startsWith('phase'));
      const [x, y] = curve.chart.convertToPixel('grid', [0.25, 0]);
      const canvas = curve.chart.getDom().querySelector('canvas');
      const at = {clientX: canvas.getBoundingClientRect().left + x, clientY: canvas.getBoundingClientRect().top + y, bubbles: true};
      canvas.dispatchEvent(new MouseEvent('mousemove', at));
      const cycle = views.find(view => view.plot.x.label === 'x');
      const marked = cycle.chart.getOption().series.at(-1).data[0];
      canvas.dispatchEvent(new WheelEvent('mousewheel', {...at, deltaY: -120, wheelDeltaY: 120}));
      const found = {painted: painted.length, marked, zoomedFrom: curve.chart.getOption().dataZoom[0].start,
          title: document.querySelector('h1').textContent, bold: document.querySelectorAll('body > b, h1 b, pre b').length,
          requests: performance.getEntriesByType('resource').length, text: document.body.innerText};
      document.body.textContent = 'FOUND' + btoa(unescape(encodeURIComponent(JSON.stringify(found)))) + '!';
      </script>
      """;

  @TempDir Path folder;

  @BeforeEach
  void drawACircleWithAnAwkwardName() throws IOException {
    Files.writeString(
        folder.resolve("m.json"),
        "{\"name\": \""
            + NAME
            + "\", \"description\": \"=1+1\", \"start\": {\"x\": 1}, \"equations\": {\"x\":"
            + " \"x*(1-x^2-y^2)-y\", \"y\": \"y*(1-x^2-y^2)+x\"}}");
    Run.shell(folder, "saltus iprc m.json --out page.html --out m.svg --out m.png").output();
  }

  @Test
  void nameStaysTextInSvgAndCsvAndThePngIsAPicture() throws Exception {
    var svg =
        javax.xml.parsers.DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("m.svg").toFile());
    assertThat(svg.getElementsByTagName("text").item(0).getTextContent()).startsWith(NAME);
    assertThat(javax.imageio.ImageIO.read(folder.resolve("m.png").toFile()).getWidth())
        .isGreaterThan(1900);
    assertThat(Run.shell(folder, "saltus --deploy . models --csv").output()).contains(",'=1+1\n");
  }

  /** What a script finds in page.html. */
  private JsonObject probe(String script) throws IOException {

    String page = Files.readString(folder.resolve("page.html"));
    Files.writeString(
        folder.resolve("probed.html"), page.substring(0, page.lastIndexOf("</body>")) + script);
    String sandbox = System.getProperty("user.name").equals("root") ? "--no-sandbox" : "";
    Run browser =
        Run.shell(
            folder,
            "chromium --headless --disable-gpu --disable-quic --no-first-run"
                + " --disable-background-networking --disable-component-update --disable-sync"
                + " --user-data-dir=profile --enable-logging=stderr --window-size=1200,1200"
                + " --dump-dom "
                + sandbox
                + " probed.html");
    assertThat(browser.err()).doesNotContain(":CONSOLE");
    Matcher encoded = Pattern.compile("FOUND([A-Za-z0-9+/=]+)!").matcher(browser.output());
    assertThat(encoded.find()).isTrue();
    return JsonParser.parseString(
            new String(Base64.getDecoder().decode(encoded.group(1)), StandardCharsets.UTF_8))
        .getAsJsonObject();
  }

  @Test
  @Tag("thorough")
  void pageDrawsHoversAndZoomsWithNoErrorAndNoRequest() throws IOException {
    JsonObject found = probe(PROBE);
    assertThat(found.get("painted").getAsInt()).isEqualTo(3);
    assertThat(
            found.getAsJsonArray("marked").asList().stream()
                .mapToDouble(JsonElement::getAsDouble)
                .toArray())
        .containsExactly(new double[] {0, 1}, within(0.05));
    assertThat(found.get("zoomedFrom").getAsDouble()).isPositive();
    assertThat(found.get("title").getAsString()).startsWith(NAME);
    assertThat(found.get("bold").getAsInt() + found.get("requests").getAsInt()).isZero();
    assertThat(found.get("text").getAsString())
        .contains("x' = x*(1-x^2-y^2)-y", "residual", "B =", "saltus iprc m.json --out page.html");
  }

  @Test
  @Tag("thorough")
  void hoveringOverABranchShowsThatCycleAndItsResponse() throws IOException {
    Run.shell(folder, "saltus branch iris --over a=0.05:0.3 --out page.html").output();
    JsonObject found =
        probe(
            """
            <script>
            const [x, y] = views[1].chart.convertToPixel('grid', [0.2, 1.29]);
            const canvas = views[1].chart.getDom().querySelector('canvas');
            const box = canvas.getBoundingClientRect();
            canvas.dispatchEvent(new MouseEvent('mousemove', {clientX: box.left + x, clientY: box.top + y, bubbles: true}));
            const frame = k => views[k].chart.getOption().series.find(series => series.id === 'frame').data.length;
            const found = {cycle: frame(2), response: frame(3), period: views[1].chart.getOption().series.at(-1).data[0][1]};
            document.body.textContent = 'FOUND' + btoa(JSON.stringify(found)) + '!';
            </script>
            """);
    assertThat(Math.min(found.get("cycle").getAsInt(), found.get("response").getAsInt()))
        .isBetween(100, 1000);
    assertThat(found.get("period").getAsDouble()).isCloseTo(1.29, within(0.2));
  }
}
