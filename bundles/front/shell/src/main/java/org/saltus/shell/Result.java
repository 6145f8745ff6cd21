package org.saltus.shell;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Formattable;
import java.util.FormattableFlags;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.LimitCycle;
import org.saltus.report.Report;
import org.saltus.support.Faults;
import org.saltus.support.Names;

/**
 * What a command returns to a script. It is the map of its JSON object, and {@code $result KEY ...}
 * walks into that. As a string it is what the command prints; with the alternate flag, as for a
 * terminal.
 */
public final class Result extends AbstractMap<String, @Nullable Object> implements Formattable {
  private final Report report;
  private final @Nullable LimitCycle cycle;
  private final @Nullable String format;

  /** The result for a part of this one, by its keys, if that holds a cycle. */
  private final Function<String, Optional<Result>> parts;

  /** A result that is printed in this format, or not at all. */
  Result(
      Report report,
      @Nullable LimitCycle cycle,
      @Nullable String format,
      Function<String, Optional<Result>> parts) {
    this.parts = parts;
    this.report = report;
    this.cycle = cycle;
    this.format = format;
  }

  LimitCycle limitCycle() {

    if (cycle == null) {
      throw Faults.usage(
          "This result has no cycle. Pass the result of cycle, iprc or a command like them.");
    }
    return cycle;
  }

  /** Whether the command has printed rows in its place. */
  boolean isStreamed() {
    return format == null;
  }

  void writeTo(OutputStream out, boolean terminal) throws IOException {
    if (format == null) {
      return;
    }
    boolean coloured =
        Objects.requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty()
            && !"dumb".equals(System.getenv("TERM"));
    report.write(
        !terminal || !format.equals("text") ? format : coloured ? "terminal-color" : "terminal",
        out);
  }

  /** Gogo calls this for {@code $result KEY ...}, with the first key in lower case. */
  @SuppressWarnings("checkstyle:MethodName")
  public @Nullable Object _main(Object[] keys) {
    Object value = walk(keys);
    Optional<Result> part =
        parts.apply(
            Arrays.stream(keys)
                .map(key -> key.toString().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(".")));
    return part.isPresent() ? part.get() : value;
  }

  @Nullable Object walk(Object[] keys) {
    Object value = this;
    for (Object key : keys) {
      if (value instanceof Map<?, ?> map) {
        value =
            map.get(
                Names.require(
                    key.toString(), map.keySet().stream().map(String::valueOf).toList(), "key"));
      } else if (value instanceof List<?> list
          && key.toString().matches("\\d{1,9}")
          && Integer.parseInt(key.toString()) < list.size()) {
        value = list.get(Integer.parseInt(key.toString()));
      } else {
        throw Faults.usage(
            "The result has nothing at " + Arrays.toString(keys) + ". Lists count from 0.");
      }
    }
    return value;
  }

  @Override
  public Set<Map.Entry<String, @Nullable Object>> entrySet() {
    return report.data().entrySet();
  }

  @Override
  public void formatTo(Formatter formatter, int flags, int width, int precision) {
    formatter.format("%s", text((flags & FormattableFlags.ALTERNATE) != 0));
  }

  @Override
  public String toString() {
    return text(false);
  }

  private String text(boolean terminal) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      writeTo(bytes, terminal);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toString(StandardCharsets.UTF_8).stripTrailing();
  }
}
