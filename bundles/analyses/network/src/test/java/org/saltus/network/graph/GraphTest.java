package org.saltus.network.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.testing.Workbench;

class GraphTest {
  /**
   * The first node drives the second with 2, which drives the third with 0.5, which drives the
   * first with 1.
   */
  private static final double[][] TRIANGLE = {{0, 0, 1}, {2, 0, 0}, {0, 0.5, 0}};

  @TempDir Path folder;

  /** In the text of a file, a slash ends a line. */
  private Graph read(String text, String nodes, Charset charset) throws IOException {
    Files.writeString(folder.resolve("g.csv"), text.replace("/", "\r\n"), charset);
    Files.writeString(folder.resolve("n.csv"), nodes.replace("/", "\n"), charset);
    return Graph.of(
        "g.csv", Optional.of("n.csv").filter(name -> !nodes.isEmpty()), folder::resolve);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "source,target,weight/a,b,2/b,c,0.5/c,a,1",
        "sep=;/Source;TARGET;Weight;;/a;b;2;;/;;;;/b;c;0,5;;/c;a;1;;/",
        "weight\ttarget\tsource/2\tb\ta/0.5\tc\tb/1\ta\tc",
        ",source,target,weight/0,a,b,2/1,b,c,0.5/2,c,a,1",
        "\"from\" \"to\" \"weight\"/\"1\" \"a\" \"b\" 2/\"2\" \"b\" \"c\" 0.5/\"3\" \"c\" \"a\" 1",
        "EndNodes_1,EndNodes_2,Weight/1,2,2/2,3,0.5/3,1,1",
        "# source target weight/0.000e+00 1.000e+00 2.0e+00/1.000e+00 2.000e+00 5.0e-01/2.000e+00"
            + " 0.000e+00 1.0e+00",
        "a b {'weight': 2}/b c {'weight': 0.5, 'colour': 'red'}/c a {}",
        "a b 2/b c 0.5/c a 1",
        "a b {'pos': {'weight': 9}, 'weight': np.float64(2)}/b c {'n': '}, ', 'weight': 0.5}/c a"
            + " {'pos': {'weight': 9}}",
        "# made today/# weight to from/2 b a/0.5 c b/1 a c",
        "#target source weight/b,a,2/c,b,0.5/a,c,1",
        "# edges from one cell to the next/a b 2/b c 0.5/c a 1",
        "weight,source,target/2,V_{1},V_{2}/0.5,V_{2},V_{3}/1,V_{3},V_{1}",
        "source,target,weight/#1,#2,2/# a comment/#2,A,0.5/A,#1,1",
        "%%MatrixMarket matrix coordinate real general/%/3 3 3/2 1 2/3 2 0.5/1 3 1",
        "%%MatrixMarket matrix array real general/3 3/0/2/0/0/0/0.5/1/0/0",
        "0,0,1/2,0,0/0,0.5,0",
        "   0.0000000e+00   0.0000000e+00   1.0000000e+00/   2.0e+00   0   0/   0   5.0e-01   0",
        ",a,b,c/a,0,0,1/b,2,0,0/c,0,0.5,0",
        ",0,1,2/0,0,0,1/1,2,0,0/2,0,0.5,0",
        "0,1,2/0,0,1/2,0,0/0,0.5,0",
        ";c;a;b/a;1;;/b;;2;/c;;;0,5",
        "\"\",\"V1\",\"V2\",\"V3\"/\"1\",0,0,1/\"2\",2,0,0/\"3\",0,0.5,0",
        "\"V1\" \"V2\" \"V3\"/\"1\" 0 0 1/\"2\" 2 0 0/\"3\" 0 0.5 0",
        "Row,a,b,c/a,0,0,1/b,2,0,0/c,0,0.5,0",
        "a,b,c/0,0,1/2,0,0/0,0.5,0",
        "a,0,0,1/b,2,0,0/c,0,0.5,0"
      })
  void everyWayOfSavingGivesOneGraph(String text) throws IOException {
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
      assertThat(read(text, "", charset).weights().toArray()).isDeepEqualTo(TRIANGLE);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 1 1/1 2 1/2 0 1||g.csv:1: this could be a matrix or a list",
        "/1,2/2,3||g.csv:2: this could be a matrix or a list",
        "source,target/a,b//b,x|node/a/b|g.csv:4: unknown node 'x'",
        ",a,b,x/a,0,0,1/b,2,0,0/c,0,1,0||g.csv:1: unknown node 'x'",
        "0,1,1,1/1,0,1/1,1,0,1/1,1,1,0||g.csv:2: this row has 3 weights",
        "0,1,1,1/1,0,1,1/1,1,0,1||no square matrix",
        "0,1,1/1,0,0||no square matrix",
        "source,target,weight/a,b,NA||g.csv:2: the weight 'NA' is not a number",
        "source,target,weight/a,b,2/b,a,||g.csv:3: the weight is empty",
        "source;target;weight/a;b;1,200/b;a;0.5||g.csv:2: '1,200' stands beside '0.5'",
        "source;target;weight/a;b;0,5/b;a;1.200||g.csv:3: '1.200' stands beside '0,5'",
        "source,target/1,2/#2,3/3,1||g.csv:3: this could be a comment",
        "source,target/a,b # strong/b,a||g.csv:2: the # here could begin a comment",
        "# columns: target, source/a b/b c/c a||could be a header",
        "0,1,2/0.0,1.0,0.5/1.0,2.0,1/2.0,3.0,1/3.0,0.0,1||g.csv:1: this row could be an edge",
        "0 1 4/1 0 2/2 1 3/3 2 4/4 3 0||end its name in .adjlist",
        "%%MatrixMarket matrix coordinate real general/3 3 2/2 1 2||promises 2 entries",
        "%%MatrixMarket matrix coordinate real general/3 3 1/0 1 2||g.csv:3: '0' must be",
        "%%MatrixMarket matrix coordinate complex general/2 2 1/2 1 2 1||of real numbers",
        "graph [/node [/id 0/]/]||this is GML",
        "strict digraph G {/a -> b/}||this is DOT",
        "*Vertices 2/1 a/2 b/*Arcs/1 2||this is Pajek",
        "<?xml?><graphml>||this is GraphML",
        "a b/\033[1mb\033[0m a||colour codes",
        "<gexf>||this is GEXF",
        "[[0, 1], [1, 0]]||this is JSON",
        "source,target,weight/a,b,0,5||g.csv:2: this row has 4 cells",
        "pre,post/1,2/2,3/3,1||g.csv:1: this looks like a header",
        "source,target/a,b|node/a/a|n.csv:3: the node 'a' is listed twice",
        "0,1/1,0|node/a/b/c|lists 3 nodes, but the graph has 2"
      })
  void doubtIsRefusedWithItsLine(String text, String nodes, String message) {
    assertThatThrownBy(() -> read(text, nodes == null ? "" : nodes, StandardCharsets.UTF_8))
        .isInstanceOf(SaltusException.class)
        .hasMessageContaining(message);
  }

  @Test
  void listedNodesGiveOrderStartAndDetuningAndNamesStayText() throws IOException {
    Graph graph =
        read(
            "source,target/007,\"é, =1\"",
            "NODE;Detuning;phase/é, =1;0,25;/007;;0,5/alone;0;0",
            Charset.forName("windows-1252"));
    assertThat(graph.names()).containsExactly("é, =1", "007", "alone");
    assertThat(graph.weights().get(0, 1)).isEqualTo(1);
    assertThat(graph.detunings()).containsExactly(0.25, 0, 0);
    assertThat(graph.phases()[1]).isEqualTo(0.5);
    assertThat(graph.warnings()).singleElement().asString().contains("not connected", "'alone'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"all:2000", "ring:100001", "chain:99999999999999999999"})
  void graphPastTheLimitIsRefused(String name) {
    assertThat(Workbench.refusal(() -> Graph.of(name, Optional.empty(), Path::of)).reason())
        .isEqualTo(Reason.LIMIT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%%MatrixMarket matrix coordinate pattern symmetric/3 3 2/2 1/3 2",
        "%%MatrixMarket matrix array integer symmetric/3 3/0/1/0/0/1/0",
        "#make.py 1/# GMT Thu Jan  1 00:00:00 2026/# /a b/b a c/c b"
      })
  void chainIsReadBothWays(String text) throws IOException {
    Graph graph = read(text, "", StandardCharsets.UTF_8);
    assertThat(graph.weights().toArray())
        .isDeepEqualTo(new double[][] {{0, 1, 0}, {1, 0, 1}, {0, 1, 0}});
    assertThat(graph.warnings()).isEmpty();
  }

  @Test
  void listedNodesMayBeginWithAHash() throws IOException {
    Graph graph =
        read("source,target/#1,#2/#2,#1", "node,phase/#2,0/#1,0.5", StandardCharsets.UTF_8);
    assertThat(graph.names()).containsExactly("#2", "#1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "source;target;weight/a;b;1,200/b;a;950|g.csv:2: the comma of '1,200'",
        ",a,b/a,0,/b,1,0|g.csv:2: a weight is empty"
      })
  void likelyReadingIsTold(String text, String warning) throws IOException {
    assertThat(read(text, "", StandardCharsets.UTF_8).warnings())
        .singleElement()
        .asString()
        .contains(warning);
  }
}
