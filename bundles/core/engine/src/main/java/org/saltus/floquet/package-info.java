/** Floquet exponents and modes from the factors of the monodromy, which is never multiplied out. */
package org.saltus.floquet;
