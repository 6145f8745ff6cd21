/**
 * Periodic orbits, stable or not, along a parameter. An orbit is a chain of legs, each of which
 * keeps its regime and ends at an event or a section. That makes it a smooth function of its
 * unknowns, which multiple shooting solves for, even where it is about to graze.
 */
@NullMarked
package org.saltus.orbit.family;

import org.jspecify.annotations.NullMarked;
