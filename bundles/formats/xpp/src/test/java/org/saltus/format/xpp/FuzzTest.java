package org.saltus.format.xpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.RESOURCES;
import static org.saltus.testing.Workbench.files;
import static org.saltus.testing.Workbench.format;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.SaltusException;
import org.saltus.support.file.Decoding;

/** Mutates real models. {@code -Dsaltus.fuzz=1000000} runs that many inputs of each format. */
class FuzzTest {

  private static final Pattern LOCATED = Pattern.compile("(?s)([^\\n]+?):\\d+:\\d+: .*");
  private static final String[] PIECES =
      "( ) [ ] { } \" ' , ; : = == ! % # @ \\ \n \\\n - + * / ^ ** & | < >= . .. 0 1e999 9999999999 -1 t pi i' j [j] [1..3] %[1..2]\n sum(0,2)of( shift(x,1) if( )then( )else( not heav( max( mod( delay( global par init aux done #include x(0)= f(u)= other.x null true \\u12 /* // \u0000 \u00a0 \ud800 é \"format\": \"regions\":[{}] \"resets\":[{}] \"periodic\":{\"x\":\"x\"} \"discrete\":{\"q\":1}"
          .split(" ");

  @ParameterizedTest
  @ValueSource(strings = {"m.ode", "m.json"})
  void anyInputGivesAModelOrALocatedMessage(String name) throws IOException {
    List<String> seeds = new ArrayList<>();
    for (String file :
        Stream.of(
                files("cases"),
                files("literature"),
                List.of("octagon", "threshold-linear", "hodgkin-huxley"))
            .flatMap(List::stream)
            .filter(file -> !file.contains("expected"))
            .toList()) {
      seeds.add(
          file.endsWith(name.substring(1))
              ? Files.readString(RESOURCES.resolve(file))
              : format(name).write(model(file), warning -> {}));
    }
    Random random = new Random(1);
    int count = Integer.getInteger("saltus.fuzz", 15_000);
    int models = 0;
    for (int k = 0; k < count; k++) {
      String text = mutated(seeds, random);
      try {
        read(
                name,
                text.getBytes(
                    random.nextInt(50) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8))
            .specialize(Map.of(), Set.of());
        models++;
      } catch (SaltusException refusal) {
        Matcher place = LOCATED.matcher(refusal.getMessage());
        assertThat(place.matches()).as("%s%n%s", refusal.getMessage(), text).isTrue();
        // The fault may lie in a file that the model names.
        assertThat(name + Decoding.plain(text))
            .contains(
                place.group(1).replaceFirst("(?s).*/", "").replaceFirst("(?s)(?<=.)\\W.*", ""));
      } catch (RuntimeException | StackOverflowError fault) {
        throw new AssertionError(text, fault);
      }
    }
    assertThat(models).isBetween(count / 100, count - count / 100);
  }

  private static String mutated(List<String> seeds, Random random) {
    StringBuilder text = new StringBuilder(seeds.get(random.nextInt(seeds.size())));
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(text.length() + 1);
      String other = seeds.get(random.nextInt(seeds.size()));
      int from = random.nextInt(other.length());
      String insert =
          switch (random.nextInt(5)) {
            case 0 -> "";
            case 1 -> Character.toString(random.nextInt(256));
            case 2 -> other.substring(from, Math.min(other.length(), from + random.nextInt(60)));
            default -> PIECES[random.nextInt(PIECES.length)];
          };
      text.replace(at, Math.min(text.length(), at + random.nextInt(4) * random.nextInt(3)), insert);
    }
    return text.toString();
  }
}
