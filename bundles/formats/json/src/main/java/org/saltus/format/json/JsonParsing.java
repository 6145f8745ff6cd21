package org.saltus.format.json;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.ModelFile;
import org.saltus.support.Limits;

/** Reads a file with Gson into nodes that know their place. */
final class JsonParsing {
  private static final Pattern GSON_PLACE = Pattern.compile("at line (\\d+) column (\\d+)");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d,\\d");

  private final ModelFile file;
  private final JsonReader reader;
  private final int[] starts;
  private int next;

  private JsonParsing(ModelFile file) {
    this.file = file;
    JsonLayout layout = new JsonLayout(file);
    starts = layout.tokenStarts();
    reader = new JsonReader(new StringReader(layout.plainText()));
    reader.setStrictness(Strictness.STRICT);
    reader.setNestingLimit(Limits.NESTING + 1);
  }

  static Node parse(ModelFile file) {
    JsonParsing parsing = new JsonParsing(file);
    if (parsing.starts.length == 0) {
      throw new SaltusException(
          Reason.INPUT,
          file.place(0) + ": the file is empty. A model is a JSON object with \"equations\".");
    }
    try {
      Node root = parsing.node();
      if (parsing.reader.peek() != JsonToken.END_DOCUMENT) {
        throw parsing.syntaxError("");
      }
      return root;
    } catch (IOException | NumberFormatException e) {
      throw parsing.syntaxError(String.valueOf(e.getMessage()));
    }
  }

  private int start() {
    return starts[Math.min(next++, starts.length - 1)];
  }

  private Node node() throws IOException {
    JsonToken token = reader.peek();
    int start = start();
    List<Node.Member> members = new ArrayList<>();
    String text = "";
    if (token == JsonToken.BEGIN_OBJECT) {
      reader.beginObject();
      while (reader.hasNext()) {
        String key = reader.nextName();
        members.add(
            new Node.Member(new Node(file, start(), JsonToken.STRING, key, List.of()), node()));
      }
      reader.endObject();
    } else if (token == JsonToken.BEGIN_ARRAY) {
      reader.beginArray();
      while (reader.hasNext()) {
        Node item = node();
        members.add(new Node.Member(item, item));
      }
      reader.endArray();
    } else if (token == JsonToken.STRING || token == JsonToken.NUMBER) {
      text = reader.nextString();
    } else {
      reader.skipValue();
    }
    return new Node(file, start, token, text, members);
  }

  private SaltusException syntaxError(String gson) {
    String text = file.text();
    int at = starts[Math.min(next, starts.length - 1)];
    Matcher place = GSON_PLACE.matcher(gson);
    if (next >= starts.length && place.find()) {
      int line = 0;
      for (int k = Integer.parseInt(place.group(1)); k > 1; k--) {
        line = text.indexOf('\n', line) + 1;
      }
      at = Math.max(0, Math.min(text.length(), line + Integer.parseInt(place.group(2)) - 2));
    }
    char found = at < text.length() ? text.charAt(at) : ' ';
    String advice;
    if (at >= 2
        && at < text.length()
        && DECIMAL_COMMA.matcher(text.substring(at - 2, at + 1)).matches()) {
      advice = "this looks like a decimal comma. Write a point, as in 1.5.";
    } else if (gson.startsWith("End of input")) {
      advice = "the file ends too soon. A closing } or ] is missing.";
    } else if ("'\u201c\u201d\u201e".indexOf(found) >= 0) {
      advice = "JSON takes only plain double quotes. Write \" here.";
    } else if (gson.startsWith("Unterminated")) {
      advice =
          "a comma or a closing bracket is missing before this. An expression needs quotes round"
              + " it.";
    } else if (gson.startsWith("Expected ':'")) {
      advice = "a colon is missing before this.";
    } else {
      advice =
          "this is not valid JSON. Names and expressions need double quotes, a number is written"
              + " like 0.5, and brackets must match.";
    }
    return new SaltusException(Reason.INPUT, file.place(at) + ": " + advice);
  }
}
