package org.saltus.report.picture;

import org.saltus.document.Palette;
import org.saltus.support.Numbers;

/** Paints as SVG. Text stays text, which an editor can change. */
final class SvgCanvas implements Canvas {
  private final StringBuilder svg = new StringBuilder();
  private int clips;

  SvgCanvas(double width, double height, String title) {
    svg.append("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"")
        .append(number(width))
        .append("\" height=\"")
        .append(number(height))
        .append("\" viewBox=\"0 0 ")
        .append(number(width))
        .append(' ')
        .append(number(height))
        .append(
            "\" font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n<title>")
        .append(Markup.escaped(title))
        .append("</title>\n");
  }

  String finished() {
    return svg + "</svg>\n";
  }

  private static String number(double value) {
    return Numbers.exact(Math.rint(value * 100) / 100);
  }

  private void path(double[] x, double[] y) {
    svg.append("<path d=\"");
    boolean joined = false;
    String last = "";
    for (int k = 0; k < x.length; k++) {
      boolean present = Double.isFinite(x[k] + y[k]);
      String point = present ? number(x[k]) + " " + number(y[k]) : "";
      if (present && !point.equals(last)) {
        svg.append(joined ? 'L' : 'M').append(point);
      }
      joined = present;
      last = point;
    }
  }

  @Override
  public void line(double[] x, double[] y, int colour, double width, boolean dashed) {
    path(x, y);
    svg.append("\" fill=\"none\" stroke=\"")
        .append(Markup.css(colour))
        .append("\" stroke-width=\"")
        .append(number(width))
        .append(dashed ? "\" stroke-dasharray=\"5 3" : "")
        .append("\"/>\n");
  }

  @Override
  public void polygon(double[] x, double[] y, int colour) {
    path(x, y);
    svg.append("Z\" fill=\"").append(Markup.css(colour)).append("\"/>\n");
  }

  @Override
  public void disc(double x, double y, double radius, int fill, int outline) {
    svg.append("<circle cx=\"")
        .append(number(x))
        .append("\" cy=\"")
        .append(number(y))
        .append("\" r=\"")
        .append(number(radius))
        .append("\" fill=\"")
        .append(Markup.css(fill))
        .append("\" stroke=\"")
        .append(Markup.css(outline))
        .append("\" stroke-width=\"1.2\"/>\n");
  }

  @Override
  public void text(String text, double x, double y, double size, Anchor anchor) {
    svg.append("<text transform=\"translate(")
        .append(number(x))
        .append(' ')
        .append(number(y))
        .append(anchor == Anchor.UPRIGHT ? ") rotate(-90" : "")
        .append(")\" y=\"")
        .append(number(0.35 * size))
        .append("\" font-size=\"")
        .append(number(size))
        .append("\" fill=\"")
        .append(Markup.css(Palette.INK))
        .append("\" text-anchor=\"")
        .append(anchor == Anchor.START ? "start" : anchor == Anchor.END ? "end" : "middle")
        .append("\">")
        .append(Markup.escaped(text))
        .append("</text>\n");
  }

  @Override
  public void clipped(double left, double top, double width, double height, Runnable painting) {
    svg.append("<clipPath id=\"c")
        .append(++clips)
        .append("\"><rect x=\"")
        .append(number(left))
        .append("\" y=\"")
        .append(number(top))
        .append("\" width=\"")
        .append(number(width))
        .append("\" height=\"")
        .append(number(height))
        .append("\"/></clipPath>\n<g clip-path=\"url(#c")
        .append(clips)
        .append(")\">\n");
    painting.run();
    svg.append("</g>\n");
  }
}
