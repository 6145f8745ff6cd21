package org.saltus.report.text;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.util.RyuDouble;
import org.jspecify.annotations.Nullable;

/** Writes data as one line of JSON. */
public final class Json {
  /** Whole numbers below this are written without an exponent. */
  private static final int WHOLE_NUMBERS = 1_000_000;

  private static final int LONGEST_NUMBER = 25;

  private Json() {}

  /** The line, with its line feed. */
  public static String line(@Nullable Object data) {
    // A StringWriter would take a lock for every comma.
    StringBuilder text = new StringBuilder(4096);
    try {
      write(
          data,
          new Writer() {
            @Override
            public void write(int character) {
              text.append((char) character);
            }

            @Override
            public void write(String string) {
              text.append(string);
            }

            @Override
            public void write(String string, int offset, int length) {
              text.append(string, offset, offset + length);
            }

            @Override
            public void write(char[] characters, int offset, int length) {
              text.append(characters, offset, length);
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  static void write(@Nullable Object data, Writer out) throws IOException {
    value(data, new JsonWriter(out));
    out.write('\n');
  }

  /** The shortest digits that read back exactly, and the same on every Java. */
  private static String digits(double number) {
    if (Math.abs(number) < WHOLE_NUMBERS && number == (int) number) {
      return (int) number + ".0";
    }
    return Double.isFinite(number) ? RyuDouble.doubleToString(number) : "null";
  }

  /** One text for all the numbers spares the writer its bookkeeping for each. */
  private static String array(IntToDoubleFunction numbers, int size) {
    StringBuilder text = new StringBuilder(2 + LONGEST_NUMBER * size).append('[');
    for (int i = 0; i < size; i++) {
      text.append(i == 0 ? "" : ",").append(digits(numbers.applyAsDouble(i)));
    }
    return text.append(']').toString();
  }

  private static void value(@Nullable Object value, JsonWriter json) throws IOException {
    if (value instanceof Double number) {
      json.jsonValue(digits(number));
    } else if (value instanceof List<?> list && value instanceof IntToDoubleFunction numbers) {
      json.jsonValue(array(numbers, list.size()));
    } else if (value instanceof String text) {
      json.value(text);
    } else if (value instanceof List<?> list) {
      json.beginArray();
      for (int i = 0; i < list.size(); i++) {
        value(list.get(i), json);
      }
      json.endArray();
    } else if (value instanceof Map<?, ?> map) {
      json.beginObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        value(entry.getValue(), json.name(String.valueOf(entry.getKey())));
      }
      json.endObject();
    } else {
      json.jsonValue(String.valueOf(value));
    }
  }
}
