package org.saltus.shell;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;

/**
 * One line of a pipe's input.
 *
 * @param id what its answer is to carry, as JSON
 * @param args the words of its command
 * @param folder what its paths are relative to
 * @param expect the CRC-32 that its result must have, in decimal; else empty
 * @param cancels whether it only cancels the request that has this id
 * @param fault why the line is no request; else empty
 */
record Request(
    String id, List<String> args, String folder, String expect, boolean cancels, String fault) {
  private static final String EXAMPLE =
      " A request is one line, such as {\"id\": 1, \"args\": [\"iprc\", \"glass\"]}.";

  static Request faulty(String id, long line, String why) {
    return new Request(id, List.of(), "", "", false, "Line " + line + ": " + why + EXAMPLE);
  }

  static Request parse(String text, long line) {
    JsonObject object;
    try {
      JsonReader reader = new JsonReader(new StringReader(text));
      reader.setStrictness(Strictness.STRICT);
      object = JsonParser.parseReader(reader).getAsJsonObject();
      if (reader.peek() != JsonToken.END_DOCUMENT) {
        return faulty("null", line, "something follows the object.");
      }
    } catch (JsonParseException | IllegalStateException | IOException e) {
      return faulty("null", line, "this is not one JSON object.");
    }
    if (object.has("cancel")) {
      return new Request(object.get("cancel").toString(), List.of(), "", "", true, "");
    }
    String id = String.valueOf(object.get("id"));
    if (!(object.get("args") instanceof JsonArray args)
        || args.isEmpty()
        || !args.asList().stream().allMatch(JsonElement::isJsonPrimitive)) {
      return faulty(id, line, "\"args\" must be a list of words, of which the first is a command.");
    }
    if (object.has("folder") && !object.get("folder").isJsonPrimitive()) {
      return faulty(id, line, "\"folder\" must be a path.");
    }
    return new Request(
        id,
        args.asList().stream().map(JsonElement::getAsString).toList(),
        object.has("folder") ? object.get("folder").getAsString() : "",
        object.has("expect") ? object.get("expect").toString() : "",
        false,
        "");
  }
}
