/**
 * Searches for the cycle that a start comes to. It simulates until the trajectory nearly repeats
 * and hands that to shooting, or says what it saw instead.
 */
package org.saltus.search;
