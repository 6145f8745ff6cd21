package org.saltus.format.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.format.sbml.SbmlText.ROOM;
import static org.saltus.format.sbml.SbmlText.decay;
import static org.saltus.format.sbml.SbmlText.event;
import static org.saltus.format.sbml.SbmlText.file;
import static org.saltus.format.sbml.SbmlText.parameters;
import static org.saltus.format.sbml.SbmlText.read;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.saltus.SaltusException;
import org.saltus.testing.Workbench;

class SbmlFuzzTest {

  /** {@code -Dsaltus.fuzz=1000000} runs that many inputs. */
  @Test
  void anyInputGivesAModelOrALocatedMessage() throws IOException {
    List<String> seeds = seeds();
    List<List<String>> tokens =
        seeds.stream()
            .map(
                seed ->
                    Pattern.compile("<[^<>='\"]*/?>|(['\"])[^'\"]*\\1|\\w+|(?s).")
                        .matcher(seed)
                        .results()
                        .map(MatchResult::group)
                        .toList())
            .toList();
    List<String> odd =
        List.of(
            "<",
            "&",
            "&a;",
            "<![CDATA[",
            "<!--",
            "<!DOCTYPE a [",
            "<sep/>",
            "<apply/>",
            "<piecewise/>",
            "<lambda/>",
            "<cn/>",
            "<ci/>",
            "<csymbol/>",
            "'INF'",
            "'NaN'",
            "'0'",
            "''",
            "1e999",
            "t",
            "é",
            "\u0000");
    Random random = new Random(1);
    int count = Integer.getInteger("saltus.fuzz", 8_000);
    int models = 0;
    for (int k = 0; k < count; k++) {
      List<String> text = new ArrayList<>(tokens.get(random.nextInt(tokens.size())));
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = random.nextInt(text.size());
        List<String> source =
            random.nextInt(4) == 0 ? odd : tokens.get(random.nextInt(tokens.size()));
        // A token of the same kind most often leaves the XML well-formed.
        text.set(
            at,
            random
                .ints(30, 0, source.size())
                .mapToObj(source::get)
                .filter(other -> kind(other).equals(kind(text.get(at))))
                .findFirst()
                .orElse(source.get(random.nextInt(source.size()))));
      }
      try {
        read(String.join("", text)).whole(Map.of(), Set.of());
        models++;
      } catch (SaltusException refusal) {
        assertThat(refusal.getMessage())
            .as(String.join("", text))
            .matches("(?s)m\\.xml:\\d+:\\d+: .*");
      } catch (RuntimeException | StackOverflowError fault) {
        throw new AssertionError(String.join("", text), fault);
      }
    }
    assertThat(models).isBetween(count / 100, count - count / 100);
  }

  private static String kind(String token) {
    return token.replace('"', '\'').replaceAll("'.*'", "'").replaceAll("\\w+", "w");
  }

  private static List<String> seeds() throws IOException {
    return List.of(
        Files.readString(Workbench.ROOT.resolve("examples/clock.xml")),
        file(
            ROOM
                + parameters("d=0")
                + decay(
                    "initialAmount='4'",
                    "<listOfRules><rateRule variable='V'>{(rem TIME"
                        + " 2)}</rateRule><assignmentRule variable='d'>{(rateOf"
                        + " S)}</assignmentRule></listOfRules>")),
        file(
            ROOM
                + parameters("x=1 y=2")
                + decay(
                    "initialConcentration='1'",
                    "<listOfInitialAssignments><initialAssignment symbol='x'>{(root"
                        + " y)}</initialAssignment></listOfInitialAssignments><listOfEvents>"
                        + event("", "persistent='false'", "(eq S 0.5)", "x", "(xor y S)")
                        + event("", "initialValue='false'", "(lt S 1 y)", "y", "x")
                        + event("", "", "(gt TIME 1)", "V", "3")
                        + "</listOfEvents>")));
  }
}
