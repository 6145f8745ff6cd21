package org.saltus.equations.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.saltus.model.Switch;

class BytecodeTest {
  @Property(tries = 40, seed = "1")
  void generatedCodeAgreesWithTheInterpreterToTheLastBit(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3000) int size) {
    Random random = new Random(seed);
    Graph graph = new Graph();
    List<Integer> nodes =
        new ArrayList<>(
            List.of(
                graph.leaf(Op.VARIABLE, 0),
                graph.leaf(Op.VARIABLE, 1),
                graph.leaf(Op.PARAMETER, 0),
                graph.constant(0.3)));
    nodes.add(graph.side(nodes.get(0), Switch.Kind.SIGN, 0));
    List<Op> ops = Stream.of(Op.values()).filter(op -> op.arity() > 0).toList();
    int[] outputs = new int[size];
    for (int k = 0; k < size; k++) {
      Op op = ops.get(random.nextInt(ops.size()));
      int[] in = random.ints(3, 0, nodes.size()).map(nodes::get).toArray();
      int node =
          op.arity() == 1
              ? graph.apply(op, in[0])
              : op.arity() == 2 ? graph.apply(op, in[0], in[1]) : graph.select(in[0], in[1], in[2]);
      nodes.add(graph.apply(Op.ATAN, node));
      outputs[k] = node;
    }
    Instructions code = Instructions.of(graph, outputs, side -> 0);
    double[][] vectors = new double[2][size];

    code.interpret(new double[] {0.4, 0.7}, new double[] {0.9}, new double[] {1}, vectors[0]);
    new Bytecode(code)
        .run(new double[] {0.4, 0.7}, new double[] {0.9}, new double[] {1}, vectors[1]);
    assertThat(vectors[1]).isEqualTo(vectors[0]);
  }
}
