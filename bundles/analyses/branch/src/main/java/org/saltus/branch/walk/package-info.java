/**
 * Walks along a family of orbits by pseudo-arclength, and finds its special points and its ends.
 */
@NullMarked
package org.saltus.branch.walk;

import org.jspecify.annotations.NullMarked;
