package org.saltus.document;

/** Colours that colour-blind readers can tell apart: Okabe and Ito's, and viridis for values. */
public final class Palette {
  public static final int INK = 0x1a1a1a;
  public static final int GREY = 0x999999;
  public static final int FAINT = 0xd0d0d0;
  public static final int WHITE = 0xffffff;

  private static final int[] DISTINCT = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9
  };
  private static final int[] VIRIDIS = {
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
  };

  private Palette() {}

  /** The colour of the k-th curve. */
  public static int distinct(int k) {
    return DISTINCT[k % DISTINCT.length];
  }

  /** The colour of a value from 0 to 1. */
  public static int graded(double share) {
    double place = Math.max(0, Math.min(1, share)) * (VIRIDIS.length - 1);
    int low = Math.min((int) place, VIRIDIS.length - 2);
    return mixed(VIRIDIS[low], VIRIDIS[low + 1], place - low);
  }

  /** A colour part of the way from one to another. */
  public static int mixed(int from, int to, double share) {
    int colour = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      colour |=
          (int) Math.round(((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share)
              << shift;
    }
    return colour;
  }
}
