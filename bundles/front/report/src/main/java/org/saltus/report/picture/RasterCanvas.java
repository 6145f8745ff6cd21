package org.saltus.report.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.document.Palette;

/** Paints pixels with Java 2D, which needs no display. */
final class RasterCanvas implements Canvas {
  private static final double PIXELS_ACROSS = 2000;
  private static final double LEAST_MAGNIFICATION = 1.6;

  private final Graphics2D graphics;

  private RasterCanvas(Graphics2D graphics) {
    this.graphics = graphics;
  }

  static void write(double width, double height, Consumer<Canvas> painting, OutputStream out)
      throws IOException {
    double magnification = Math.max(LEAST_MAGNIFICATION, PIXELS_ACROSS / width);
    BufferedImage image;
    try {
      image =
          new BufferedImage(
              (int) (width * magnification),
              (int) (height * magnification),
              BufferedImage.TYPE_INT_RGB);
      Graphics2D graphics = image.createGraphics();
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      graphics.setRenderingHint(
          RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
      graphics.setRenderingHint(
          RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
      graphics.scale(magnification, magnification);
      painting.accept(new RasterCanvas(graphics));
      graphics.dispose();
    } catch (LinkageError | InternalError e) {
      throw new SaltusException(
          Reason.UNAVAILABLE,
          "This Java cannot draw text, which needs a font and fontconfig. Install them, or write an"
              + " .svg file.");
    }
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(image, "png", stream);
    }
  }

  private static Path2D path(double[] x, double[] y) {
    Path2D path = new Path2D.Double();
    boolean joined = false;
    for (int k = 0; k < x.length; k++) {
      boolean present = Double.isFinite(x[k] + y[k]);
      if (present && joined) {
        path.lineTo(x[k], y[k]);
      } else if (present) {
        path.moveTo(x[k], y[k]);
      }
      joined = present;
    }
    return path;
  }

  @Override
  public void line(double[] x, double[] y, int colour, double width, boolean dashed) {
    graphics.setColor(new Color(colour));
    graphics.setStroke(
        new BasicStroke(
            (float) width,
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            1,
            dashed ? new float[] {5, 3} : null,
            0));
    graphics.draw(path(x, y));
  }

  @Override
  public void polygon(double[] x, double[] y, int colour) {
    graphics.setColor(new Color(colour));
    graphics.fill(path(x, y));
  }

  @Override
  public void disc(double x, double y, double radius, int fill, int outline) {
    Ellipse2D disc = new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
    graphics.setColor(new Color(fill));
    graphics.fill(disc);
    graphics.setColor(new Color(outline));
    graphics.setStroke(new BasicStroke(1.2f));
    graphics.draw(disc);
  }

  @Override
  public void text(String text, double x, double y, double size, Anchor anchor) {
    Graphics2D local = (Graphics2D) graphics.create();
    local.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 1).deriveFont((float) (0.93 * size)));
    local.setColor(new Color(Palette.INK));
    local.translate(x, y);
    local.rotate(anchor == Anchor.UPRIGHT ? -Math.PI / 2 : 0);
    double width = local.getFontMetrics().getStringBounds(text, local).getWidth();
    local.drawString(
        text,
        (float) (anchor == Anchor.START ? 0 : anchor == Anchor.END ? -width : -width / 2),
        (float) (0.35 * size));
    local.dispose();
  }

  @Override
  public void clipped(double left, double top, double width, double height, Runnable painting) {
    graphics.setClip(new Rectangle2D.Double(left, top, width, height));
    painting.run();
    graphics.setClip(null);
  }
}
