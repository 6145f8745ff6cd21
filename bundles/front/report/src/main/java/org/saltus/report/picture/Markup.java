package org.saltus.report.picture;

import java.util.Locale;

/** Keeps users' words as text in SVG and HTML. */
final class Markup {
  private Markup() {}

  /** The text with its markup escaped, and without the characters that XML forbids. */
  static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF&&[^\\n]]", " ");
  }

  static String css(int colour) {
    return String.format(Locale.ROOT, "#%06x", colour);
  }
}
