package org.saltus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows each page from an empty folder. An sh block must succeed. In a console block, each
 * command must print the lines shown under it, but for the digits of errors.
 */
@Tag("thorough")
class DocsIT {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(sh|console)\\n(.*?)^```");
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]+)[^)]*\\)");

  static List<String> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of("README.md"),
              docs.map(page -> "docs/" + page.getFileName())
                  .filter(page -> page.endsWith(".md"))
                  .sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void commandsWorkAndLinksLeadSomewhere(String page, @TempDir Path folder) throws IOException {
    Files.createSymbolicLink(folder.resolve("saltus"), Path.of(Run.SALTUS));
    Run.shell(folder, "cp -R '" + Run.ROOT.resolve("examples") + "' .").output();
    String text = Files.readString(Run.ROOT.resolve(page));
    LINK.matcher(text)
        .results()
        .forEach(link -> assertThat(Run.ROOT.resolve(page).resolveSibling(link.group(1))).exists());
    BLOCK
        .matcher(text)
        .results()
        .forEach(
            block -> {
              if (block.group(1).equals("sh")) {
                Run.shell(folder, block.group(2)).output();
              } else {
                Stream.of(block.group(2).split("(?m)^\\$ "))
                    .skip(1)
                    .forEach(shown -> follow(shown, folder));
              }
            });
    // The README shows a figure that another page makes.
    LINK.matcher(text)
        .results()
        .map(link -> link.group(1))
        .filter(link -> link.startsWith("figures/"))
        .forEach(
            figure -> assertThat(folder.resolve(Path.of(figure).getFileName())).isNotEmptyFile());
  }

  private static void follow(String shown, Path folder) {
    String command = shown.lines().findFirst().orElseThrow();
    Run run = Run.shell(folder, command + " 2>&1");
    Iterator<String> printed = masked(run.out()).lines().iterator();
    for (String line :
        masked(shown)
            .lines()
            .skip(1)
            .filter(each -> !each.isBlank() && !each.equals("..."))
            .toList()) {
      boolean found = false;
      while (!found && printed.hasNext()) {
        found = printed.next().equals(line);
      }
      assertThat(found).as("'%s' in%n%s", line, run.out()).isTrue();
    }
    assertThat(run.status() == 0 || shown.lines().count() > 1).as(run.out()).isTrue();
  }

  private static String masked(String text) {
    return text.replaceAll("(accuracy|residual|differs by|differences to) \\S+", "$1");
  }
}
