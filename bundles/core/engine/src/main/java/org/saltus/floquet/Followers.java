package org.saltus.floquet;

import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.SparseMatrix;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;

/**
 * The variables that only follow: nothing depends on one but other followers, and those not in a
 * loop. The monodromy is triangular in them, so each has a multiplier of its own, which its own
 * decay gives.
 */
final class Followers {
  private Followers() {}

  /** Those of a cycle, by the entries that its matrices have. */
  static BitSet of(LimitCycle cycle) {
    int n = cycle.scale().length;
    List<BitSet> readers = Stream.generate(BitSet::new).limit(n).toList();
    for (Piece piece : cycle.pieces()) {
      Stream.concat(
              DoubleStream.of(0.137, 0.5, 0.863)
                  .mapToObj(share -> piece.variation().matrix(share * piece.duration())),
              piece.exit().map(exit -> SparseMatrix.of(exit.saltation().toArray())).stream())
          .forEach(
              matrix ->
                  IntStream.range(0, n)
                      .forEach(
                          i ->
                              IntStream.range(matrix.start(i), matrix.start(i + 1))
                                  .filter(k -> matrix.column(k) != i)
                                  .forEach(k -> readers.get(matrix.column(k)).set(i))));
    }
    BitSet followers = new BitSet();
    for (int before = -1; followers.cardinality() > before; ) {
      before = followers.cardinality();
      IntStream.range(0, n)
          .filter(j -> readers.get(j).stream().allMatch(followers::get))
          .forEach(followers::set);
    }
    return followers;
  }
}
