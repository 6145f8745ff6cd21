/**
 * The parts that the documents of several analyses share: their common keys, the digits that a
 * cycle supports, and the plots of an orbit.
 */
package org.saltus.presentation;
