package org.saltus.report.text;

import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.util.RyuDouble;
import org.jspecify.annotations.Nullable;

/**
 * Writes data as one line of JSON. Gson escapes the text; its writer's bookkeeping for each value
 * would cost a sweep as much as the digits do.
 */
public final class Json {
  /** Whole numbers below this are written without an exponent. */
  private static final int WHOLE_NUMBERS = 1_000_000;

  private static final int BUFFER = 4096;

  private final StringBuilder text = new StringBuilder(BUFFER);

  /** Where the text goes as it grows, unless it is all kept. */
  private final @Nullable Writer out;

  private Json(@Nullable Writer out) {
    this.out = out;
  }

  /** The line, with its line feed. */
  public static String line(@Nullable Object data) {
    Json json = new Json(null);
    try {
      json.value(data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return json.text.append('\n').toString();
  }

  static void write(@Nullable Object data, Writer out) throws IOException {
    Json json = new Json(out);
    json.value(data);
    out.append(json.text).append('\n');
  }

  /** The shortest digits that read back exactly, and the same on every Java. */
  private void number(double number) {
    if (Math.abs(number) < WHOLE_NUMBERS && number == (int) number) {
      text.append((int) number).append(".0");
    } else {
      text.append(Double.isFinite(number) ? RyuDouble.doubleToString(number) : "null");
    }
  }

  private void string(String string) {
    for (int k = 0; k < string.length(); k++) {
      char character = string.charAt(k);
      if (character < ' ' || character > '~' || character == '"' || character == '\\') {
        text.append(new JsonPrimitive(string));
        return;
      }
    }
    text.append('"').append(string).append('"');
  }

  private void value(@Nullable Object value) throws IOException {
    if (value instanceof Double number) {
      number(number);
    } else if (value instanceof String string) {
      string(string);
    } else if (value instanceof List<?> list) {
      array(list);
    } else if (value instanceof Map<?, ?> map) {
      object(map);
    } else {
      text.append(value);
    }
    if (out != null && text.length() > BUFFER) {
      out.append(text);
      text.setLength(0);
    }
  }

  private void array(List<?> list) throws IOException {
    IntToDoubleFunction numbers = list instanceof IntToDoubleFunction own ? own : null;
    text.append('[');
    for (int i = 0; i < list.size(); i++) {
      if (i > 0) {
        text.append(',');
      }
      if (numbers != null) {
        number(numbers.applyAsDouble(i));
      } else {
        value(list.get(i));
      }
    }
    text.append(']');
  }

  private void object(Map<?, ?> map) throws IOException {
    char before = '{';
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      text.append(before);
      string(String.valueOf(entry.getKey()));
      text.append(':');
      value(entry.getValue());
      before = ',';
    }
    text.append(map.isEmpty() ? "{}" : "}");
  }
}
