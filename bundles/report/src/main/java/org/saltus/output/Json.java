package org.saltus.output;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes data as one line of JSON. */
final class Json {
  private Json() {}

  static void write(@Nullable Object data, Writer out) throws IOException {
    JsonWriter json = new JsonWriter(out);
    value(data, json);
    out.write('\n');
  }

  private static void value(@Nullable Object value, JsonWriter json) throws IOException {
    if (value instanceof Double number) {
      json.value(number.doubleValue());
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
    } else if (value instanceof Number number) {
      json.value(number);
    } else if (value instanceof Boolean truth) {
      json.value(truth.booleanValue());
    } else {
      json.value(value == null ? null : value.toString());
    }
  }
}
