package org.saltus.format.json;

import com.google.gson.stream.JsonToken;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.model.ModelFile;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** A JSON value with its place in the file. Each accessor refuses a value of another kind. */
record Node(ModelFile file, int offset, JsonToken kind, String content, List<Member> members) {
  /** A key with its value; in an array, the item twice. */
  record Member(Node key, Node value) {}

  SaltusException fault(String message) {
    return new SaltusException(Reason.INPUT, file.place(offset) + ": " + message);
  }

  /** A string, or a number as it was written. */
  Text text() {
    if (kind != JsonToken.STRING && kind != JsonToken.NUMBER) {
      throw fault("expected text in double quotes here.");
    }
    // The text keeps no hold on the other nodes, which the model would then keep too.
    ModelFile source = file;
    int first = kind == JsonToken.STRING ? offset + 1 : offset;
    return new Text(content, index -> source.place(skip(source.text(), first, index)));
  }

  /** The offset so many characters of a string further on, where an escape counts as one. */
  private static int skip(String text, int from, int characters) {
    int at = from;
    for (int k = 0; k < characters && at + 1 < text.length(); k++) {
      at += text.charAt(at) != '\\' ? 1 : text.charAt(at + 1) == 'u' ? 6 : 2;
    }
    return at;
  }

  /** Whether this is a string that is no number. */
  boolean isFormula() {
    return kind == JsonToken.STRING && Numbers.parse(content.strip()).isEmpty();
  }

  double number() {
    return Numbers.parse(content.strip())
        .orElseThrow(
            () ->
                fault(
                    content.matches(".*\\d,\\d.*")
                        ? "this looks like a decimal comma. Write a point, as in 1.5."
                        : "expected a finite number here, such as 0.5."));
  }

  List<Node> items() {
    if (kind != JsonToken.BEGIN_ARRAY) {
      throw fault("expected a list here, in [ ].");
    }
    return members.stream().map(Member::value).toList();
  }

  /** The members of an object whose keys are the user's own names. */
  List<Member> entries() {
    if (kind != JsonToken.BEGIN_OBJECT) {
      throw fault("expected an object here, in { }.");
    }
    Set<String> seen = new HashSet<>();
    for (Member member : members) {
      if (!seen.add(member.key().content())) {
        throw member
            .key()
            .fault(
                "'"
                    + Names.shortened(member.key().content())
                    + "' is defined twice. Remove or rename one of them.");
      }
    }
    return members;
  }

  List<Assignment> assignments() {
    return entries().stream()
        .map(member -> new Assignment(member.key().name(), member.value().text()))
        .toList();
  }

  /** A string as a name, without the spaces round it. */
  Text name() {
    return new Text(content.strip(), text().places());
  }

  /**
   * The members of an object that may have only these keys. One that is null counts as left out.
   */
  Map<String, Node> fields(String... keys) {
    Map<String, Node> fields = new LinkedHashMap<>();
    for (Member member : entries()) {
      String typed = member.key().content().strip();
      String key =
          Names.match(typed, List.of(keys))
              .orElseThrow(
                  () ->
                      member
                          .key()
                          .fault(
                              "unknown key '"
                                  + Names.shortened(typed)
                                  + "'. "
                                  + Names.suggestion(typed, List.of(keys))));
      if (member.value().kind() != JsonToken.NULL && fields.put(key, member.value()) != null) {
        throw member.key().fault("'" + key + "' is defined twice. Remove one of them.");
      }
    }
    return fields;
  }
}
