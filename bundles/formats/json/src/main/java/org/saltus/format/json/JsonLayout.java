package org.saltus.format.json;

import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.ModelFile;
import org.saltus.support.Limits;

/**
 * A JSON text made plain for Gson, and where its tokens begin, which Gson does not tell. Comments
 * and trailing commas become spaces, so every character keeps its place.
 */
final class JsonLayout {
  private final ModelFile file;
  private final char[] text;
  private final IntStream.Builder starts = IntStream.builder();
  private int tokens;

  JsonLayout(ModelFile file) {
    this.file = file;
    text = file.text().replace('\t', ' ').toCharArray();
    int depth = 0;
    int comma = -1;
    int at = 0;
    while (at < text.length) {
      char c = text[at];
      int next = at + 1;
      if (c == '#'
          || (c == '/' && next < text.length && (text[next] == '/' || text[next] == '*'))) {
        next = blankComment(at);
      } else if (c == '}' || c == ']') {
        depth--;
        if (comma >= 0) {
          text[comma] = ' ';
        }
        comma = -1;
      } else if (c != ':' && !Character.isWhitespace(c)) {
        comma = c == ',' ? at : -1;
        depth += c == '{' || c == '[' ? 1 : 0;
        next = c == ',' ? next : token(at, depth);
      }
      at = next;
    }
  }

  String plainText() {
    return new String(text);
  }

  /** The offset of each key and value, in order. */
  int[] tokenStarts() {
    return starts.build().toArray();
  }

  private int token(int start, int depth) {
    if (depth > Limits.NESTING || ++tokens > 2 * Limits.ENTRIES) {
      throw new SaltusException(
          Reason.LIMIT,
          file.place(start)
              + (depth > Limits.NESTING
                  ? ": the file is nested more than 500 deep."
                  : ": the file has more than 200,000 entries.")
              + " Is it a model?");
    }
    starts.add(start);
    int at = start + 1;
    if (text[start] == '"') {
      while (at < text.length && text[at] != '"' && text[at] != '\n') {
        at += text[at] == '\\' ? 2 : 1;
      }
      if (at >= text.length || text[at] != '"') {
        throw new SaltusException(
            Reason.INPUT,
            file.place(start) + ": this text has no closing quote on its line. Add one.");
      }
      return at + 1;
    }
    while (text[start] != '{'
        && text[start] != '['
        && at < text.length
        && ",:{}[]\"/# \n".indexOf(text[at]) < 0) {
      at++;
    }
    return at;
  }

  private int blankComment(int start) {
    boolean block = text[start] == '/' && text[start + 1] == '*';
    int end = file.text().indexOf(block ? "*/" : "\n", block ? start + 2 : start);
    if (block && end < 0) {
      throw new SaltusException(
          Reason.INPUT, file.place(start) + ": this comment is never closed. End it with */.");
    }
    end = end < 0 ? text.length : block ? end + 2 : end;
    for (int at = start; at < end; at++) {
      text[at] = text[at] == '\n' ? '\n' : ' ';
    }
    return end;
  }
}
