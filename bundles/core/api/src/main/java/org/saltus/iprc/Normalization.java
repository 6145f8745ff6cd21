package org.saltus.iprc;

/** The unit of phase in which an iPRC is given. */
public enum Normalization {
  /** Cycles: F·z = 1/T. */
  CYCLE,
  /** Time: F·z = 1. */
  TIME,
  /** Radians: F·z = 2π/T. */
  RADIAN;

  /** The factor that takes z from cycles to this unit. */
  public double factor(double period) {
    return switch (this) {
      case CYCLE -> 1;
      case TIME -> period;
      case RADIAN -> 2 * Math.PI;
    };
  }
}
