package org.saltus.iprc.adjoint;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.State;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.KickResponse;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.AsymptoticPhase;
import org.saltus.iprc.direct.FiniteKick;
import org.saltus.iprc.direct.IsochronTracer;
import org.saltus.iprc.direct.Perturbation;
import org.saltus.support.Forcing;
import org.saltus.support.Stability;

/** The phase analyzer. */
@Component
public final class AdjointAnalyzer implements PhaseAnalyzer {

  @Override
  public PhaseResponse response(LimitCycle cycle) {
    Forcing.requireNone(cycle.oscillator());
    return new AdjointResponse(cycle);
  }

  @Override
  public DirectCheck check(PhaseResponse response, int samples) {
    Stability.require(response.cycle(), "the direct check");
    return Perturbation.check(response, samples);
  }

  @Override
  public double phaseOf(PhaseResponse response, State state) {
    Stability.require(response.cycle(), "an asymptotic phase");
    return reader(response).of(state, state.variables());
  }

  @Override
  public KickResponse kick(PhaseResponse response, double[] kick, int samples) {
    Stability.require(response.cycle(), "a finite kick");
    return FiniteKick.of(response, reader(response), kick, samples);
  }

  @Override
  public List<Isochron> isochrons(PhaseResponse response, int count) {
    Stability.require(response.cycle(), "an isochron");
    return new IsochronTracer(response).trace(count);
  }

  private static AsymptoticPhase reader(PhaseResponse response) {
    return response instanceof AdjointResponse own
        ? own.reader()
        : AsymptoticPhase.using(response, response.cycle().oscillator());
  }
}
