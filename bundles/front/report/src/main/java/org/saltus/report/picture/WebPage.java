package org.saltus.report.picture;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.saltus.document.Axis;
import org.saltus.document.Figure;
import org.saltus.document.Palette;
import org.saltus.document.Plot;

/** One HTML page that holds everything it needs, and is forbidden to load anything. */
public final class WebPage {
  private WebPage() {}

  /**
   * Writes the figure, sections of text by their headings, and files to download by their
   * extensions.
   */
  public static void write(
      Figure figure, Map<String, String> sections, Map<String, String> downloads, Writer out)
      throws IOException {
    out.write(
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        """);
    out.write(
        "<title>"
            + Markup.escaped(figure.title())
            + "</title>\n<style>\n"
            + resource("page.css")
            + "</style>\n</head>\n<body>\n<h1>"
            + Markup.escaped(figure.title())
            + "</h1>\n");
    out.write(
        "<p class=\"hint\">Scroll over a plot to zoom, drag to move, double-click to reset."
            + " Download the data as");
    for (Map.Entry<String, String> file : downloads.entrySet()) {
      out.write(
          " <a download=\"saltus."
              + file.getKey()
              + "\" href=\"data:application/octet-stream;base64,"
              + Base64.getEncoder().encodeToString(file.getValue().getBytes(StandardCharsets.UTF_8))
              + "\">"
              + file.getKey().toUpperCase(Locale.ROOT)
              + "</a>");
    }
    out.write(
        "</p>\n<p id=\"legend\"></p>\n<div id=\"plots\"></div>\n<p id=\"readout\">&nbsp;</p>\n");
    for (Map.Entry<String, String> section : sections.entrySet()) {
      if (!section.getValue().isBlank()) {
        out.write(
            "<h2>"
                + Markup.escaped(section.getKey())
                + "</h2>\n<pre>"
                + Markup.escaped(section.getValue())
                + "</pre>\n");
      }
    }
    // Gson escapes < and >, so no name can end the script.
    Gson gson = new GsonBuilder().create();
    out.write(
        "<script id=\"figure\" type=\"application/json\">"
            + gson.toJson(
                Map.of(
                    "plots",
                    figure.plots().stream().map(WebPage::plot).toList(),
                    "legend",
                    new Sheet(figure)
                        .legend().stream()
                            .map(
                                series ->
                                    List.of(
                                        series.name(), Markup.css(series.colour()), series.style()))
                            .toList(),
                    "graded",
                    IntStream.rangeClosed(0, 8)
                        .mapToObj(k -> Markup.css(Palette.graded(k / 8.0)))
                        .toList()))
            + "</script>\n");
    out.write(
        "<script>"
            + resource("echarts.min.js")
            + "</script>\n<script>\n"
            + resource("page.js")
            + "</script>\n</body>\n</html>\n");
  }

  private static Map<String, Object> plot(Plot plot) {
    Map<String, Object> object =
        new HashMap<>(
            Map.of(
                "title",
                plot.title(),
                "x",
                axis(plot.x()),
                "y",
                axis(plot.y()),
                "series",
                plot.series().stream()
                    .map(
                        series ->
                            Map.of(
                                "name",
                                series.name(),
                                "style",
                                series.style(),
                                "colour",
                                Markup.css(series.colour()),
                                "x",
                                numbers(series.x()),
                                "y",
                                numbers(series.y()),
                                "z",
                                numbers(series.z())))
                    .toList()));
    plot.colours().ifPresent(colours -> object.put("colours", axis(colours)));
    return object;
  }

  private static Map<String, Object> axis(Axis axis) {
    return Map.of(
        "label",
        axis.label(),
        "low",
        axis.low(),
        "high",
        axis.high(),
        "logarithmic",
        axis.logarithmic(),
        "categories",
        axis.categories());
  }

  private static JsonArray numbers(double[] values) {
    JsonArray array = new JsonArray();
    for (double value : values) {
      array.add(Double.isFinite(value) ? Double.valueOf(value) : null);
    }
    return array;
  }

  private static String resource(String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(WebPage.class.getResourceAsStream("/page/" + name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
