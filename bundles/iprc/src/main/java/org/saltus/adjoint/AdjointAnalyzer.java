package org.saltus.adjoint;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.State;
import org.saltus.direct.AsymptoticPhase;
import org.saltus.direct.FiniteKick;
import org.saltus.direct.IsochronTracer;
import org.saltus.direct.Perturbation;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.KickResponse;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.support.Numbers;

/** The phase analyzer. */
@Component
public final class AdjointAnalyzer implements PhaseAnalyzer {
  /** A residual above this many times the tolerance does not support a curve. */
  private static final double FAR_ABOVE = 1e5;

  private static final double LEAST_ALLOWED = 1e-6;
  private static final double MOST_ALLOWED = 1e-3;

  @Override
  public PhaseResponse response(LimitCycle cycle) {
    PhaseResponse response = new AdjointResponse(cycle);
    double tolerance = cycle.oscillator().settings().tolerance();
    if (!(response.residual()
        <= Math.max(LEAST_ALLOWED, Math.min(MOST_ALLOWED, FAR_ABOVE * tolerance)))) {
      throw new SaltusException(
          Reason.NOT_CONVERGED,
          "A cycle of period "
              + Numbers.brief(cycle.period())
              + " was found, but its iPRC has a residual of "
              + Numbers.rounded(response.residual(), 2)
              + ", far above the tolerance of "
              + Numbers.brief(tolerance)
              + ". The cycle may be very sensitive, as a canard is. Try a smaller --tolerance or"
              + " another --integrator.");
    }
    return response;
  }

  @Override
  public DirectCheck check(PhaseResponse response, int samples) {
    return Perturbation.check(response, samples);
  }

  @Override
  public double phaseOf(PhaseResponse response, State state) {
    return reader(response).of(state);
  }

  @Override
  public KickResponse kick(PhaseResponse response, double[] kick, int samples) {
    return FiniteKick.of(response, reader(response), kick, samples);
  }

  @Override
  public List<Isochron> isochrons(PhaseResponse response, int count) {
    return new IsochronTracer(response).trace(count);
  }

  private static AsymptoticPhase reader(PhaseResponse response) {
    return response instanceof AdjointResponse own
        ? own.reader()
        : AsymptoticPhase.using(response, response.cycle().oscillator());
  }
}
