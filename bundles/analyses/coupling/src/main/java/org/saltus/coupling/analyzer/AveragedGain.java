package org.saltus.coupling.analyzer;

/** The mean gain of frequency per unit strength, as a function of a shift in phase. */
interface AveragedGain {
  double at(double shift);

  /** The size of what is summed, which errors go by. */
  double magnitude();

  /** The error of a value, as a share of that size. */
  double accuracy();
}
