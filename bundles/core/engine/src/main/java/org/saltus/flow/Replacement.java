package org.saltus.flow;

import java.util.function.DoubleFunction;
import org.saltus.SparseMatrix;
import org.saltus.integration.Integrator;

/**
 * A linear equation that is solved along a piece in place of the piece's own.
 *
 * @param matrix its matrix, by the piece's clock
 * @param constant whether that does not depend on the time
 * @param sizes a typical size for each component
 * @param integrator what solves it
 */
public record Replacement(
    DoubleFunction<SparseMatrix> matrix, boolean constant, double[] sizes, Integrator integrator) {}
