package org.saltus.network.graph;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A format that is not read, known by how its files begin. */
record ForeignFormat(String name, Pattern start) {
  private static final int HEAD = 4096;

  private static final List<ForeignFormat> BINARY =
      List.of(
          of("a spreadsheet (.xlsx, .ods) or another ZIP archive", "PK\\x03\\x04"),
          of("an Excel workbook (.xls)", "\\xd0\\xcf\\x11\\xe0"),
          of("a gzip archive", "\\x1f\\x8b"),
          of("a bzip2 archive", "BZh\\d1AY"),
          of("a NumPy array (.npy)", "\\x93NUMPY"),
          of("a Python pickle", "\\x80[\\x02-\\x05]"),
          of("an HDF5 file", "\\x89HDF"),
          of("a Parquet file", "PAR1\\x15"),
          of("a MATLAB file (.mat)", "MATLAB \\d"));

  private static final String COMMENTS = "(?is)(?:\\s++|(?:[#%]|//)[^\\n]*+|/\\*.*?\\*/)*+";

  private static final List<ForeignFormat> TEXT =
      List.of(
          of("GraphML", "(?is)\\s*<.*\\bgraphml\\b"),
          of("GEXF", "(?is)\\s*<.*\\bgexf\\b"),
          of("XML or HTML", "\\s*<"),
          of("GML", COMMENTS + "(?:(?:creator|version) [^\\n]*+\\s*+)*+graph\\s*+\\["),
          of(
              "DOT",
              COMMENTS
                  + "(?:strict\\s++)?(?:di)?graph\\b\\s*+(?:\"[^\"]*+\"|\\w*+)\\s*+\\{(?!['}])"),
          of("Pajek", COMMENTS + "\\*(?:vertices|network|arcs|edges)\\b"),
          of("JSON", "\\s*+(?:\\{\\s*+\"|\\[\\s*+[\\[{\"])"),
          of("UCINET's DL", "(?i)\\s*+dl[\\s,]++n\\s*+="),
          of("GDF", "(?i)\\s*+(?:node|edge)def>"),
          of("LEDA", COMMENTS + "LEDA\\.GRAPH"),
          of("Tulip", "\\s*+\\(tlp\\b"),
          of("graph6 or sparse6", ">>(?:di)?(?:graph|sparse)6<<"),
          of("DIMACS", "(?:c\\b[^\\n]*+\\n++)*+p \\w++ \\d++ \\d"),
          of("KONECT's undirected list", "% *+(?:sym|bip) \\w*weighted"),
          of("text with a terminal's colour codes", "[^\\e]*+\\e\\["),
          of("binary", "[^\\x00-\\x08]*+[\\x00-\\x08]"));

  private static ForeignFormat of(String name, String start) {
    return new ForeignFormat(name, Pattern.compile(start));
  }

  /** The name of the format of a file with these bytes and this text, if it is one of these. */
  static Optional<String> recognised(byte[] bytes, String text) {
    String raw = new String(bytes, 0, Math.min(HEAD, bytes.length), StandardCharsets.ISO_8859_1);
    return among(BINARY, raw)
        .or(() -> among(TEXT, text.substring(0, Math.min(HEAD, text.length()))));
  }

  private static Optional<String> among(List<ForeignFormat> formats, String head) {
    return formats.stream()
        .filter(format -> format.start().matcher(head).lookingAt())
        .map(ForeignFormat::name)
        .findFirst();
  }
}
