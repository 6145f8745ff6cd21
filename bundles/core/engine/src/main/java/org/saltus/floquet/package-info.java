/**
 * Floquet theory. A lap is split into the strongly connected {@link org.saltus.floquet.Block}s of
 * the model's structure. A short cut gives each block's multipliers to absolute accuracy, and
 * Liouville's formula or periodic Schur then gives the small ones to relative accuracy. {@link
 * org.saltus.floquet.FloquetSpectrum} is the result, as multipliers and as exponents.
 */
package org.saltus.floquet;
