package org.saltus.orbit;

import java.util.Optional;
import org.saltus.flow.simulation.PreparedOscillator;

/** How an orbit is solved for again, to bound its errors or to lessen them. */
public interface OrbitSolver {
  /** Shooting over a whole lap. */
  OrbitSolver SINGLE_SHOOTING =
      new OrbitSolver() {
        @Override
        public Optional<ClosedOrbit> again(ClosedOrbit orbit, PreparedOscillator finer) {
          return orbit
              .recurrenceOf(finer, orbit.lap().start())
              .flatMap(
                  recurrence ->
                      new Shooting(finer, recurrence, finer.searchBudget())
                          .follow(orbit.monodromy()));
        }

        @Override
        public Optional<ClosedOrbit> second(ClosedOrbit orbit, PreparedOscillator coarser) {
          return SecondSolution.of(orbit, coarser);
        }
      };

  /** The same orbit, at a finer tolerance. */
  Optional<ClosedOrbit> again(ClosedOrbit orbit, PreparedOscillator finer);

  /** The same orbit from the same start, with larger errors; empty if those destroy it. */
  Optional<ClosedOrbit> second(ClosedOrbit orbit, PreparedOscillator coarser);
}
