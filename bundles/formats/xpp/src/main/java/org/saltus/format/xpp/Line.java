package org.saltus.format.xpp;

import java.util.Locale;
import java.util.regex.Matcher;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.Text;
import org.saltus.model.ModelFile;

/**
 * One statement, or a part of one.
 *
 * @param file the file that it is in
 * @param offset where it begins there
 * @param text its text
 * @param exact whether each character still has its place, which writing out an array undoes
 */
record Line(ModelFile file, int offset, String text, boolean exact) {
  String place(int index) {
    return file.place(exact ? offset + index : offset);
  }

  Line part(int from, int to) {
    return new Line(file, exact ? offset + from : offset, text.substring(from, to), exact);
  }

  Line from(int index) {
    return part(index, text.length());
  }

  Line group(Matcher matcher, int group) {
    return part(matcher.start(group), matcher.end(group));
  }

  Line stripped() {
    int from = text.length() - text.stripLeading().length();
    return part(from, Math.max(from, text.stripTrailing().length()));
  }

  /** Names ignore case. */
  String key() {
    return text.toLowerCase(Locale.ROOT);
  }

  /** Another statement, in the place of this one. */
  Line saying(String other) {
    return new Line(file, offset, other, false);
  }

  /** Other text, to be blamed on this line. */
  Text as(String value) {
    ModelFile source = file;
    int start = offset;
    return new Text(value, index -> source.place(start));
  }

  SaltusException fault(String message) {
    return refusal(Reason.INPUT, message);
  }

  SaltusException refusal(Reason reason, String message) {
    return new SaltusException(reason, place(0) + ": " + message);
  }

  SaltusException unsupported(String feature) {
    return refusal(
        Reason.UNSUPPORTED,
        "the model uses "
            + feature
            + ", which Saltus does not support. It needs ordinary, deterministic differential"
            + " equations.");
  }
}
