package org.saltus.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.SaltusException;
import org.saltus.coupling.Course;
import org.saltus.coupling.Entrainment;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Sensitivity;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.KickResponse;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Validator;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;

/**
 * The reports of release 1.0. New code returns a document from a command, or hands one to the
 * renderer.
 */
@ProviderType
public interface Reporter {
  /** A report of a table of text, which JSON holds under {@code key}. */
  Report listing(String key, List<String> columns, List<List<String>> rows);

  /** A report of a refusal. */
  Report refusal(SaltusException refusal);

  /** A model's equations and switching surfaces. */
  Report description(Oscillator oscillator);

  /** What a validation found. */
  Report validation(Oscillator oscillator, List<Validator.Finding> findings);

  /** The asymptotic phase of a point. */
  Report phase(PhaseResponse response, State point, double phase, View view);

  /** The response to a finite kick. */
  Report kick(KickResponse kick, View view);

  /** The isochrons of a planar cycle. */
  Report isochrons(PhaseResponse response, List<Isochron> isochrons, View view);

  /** A trajectory and its crossings. */
  Report trajectory(Trajectory trajectory, View view);

  /** A cycle. */
  Report cycle(LimitCycle cycle, View view);

  /** An iPRC, with its direct check if one was made. */
  Report response(PhaseResponse response, @Nullable DirectCheck check, View view);

  /** An interaction function with its locked states, and a time course if one was asked for. */
  Report interaction(
      InteractionFunction interaction,
      double strength,
      double detuning,
      @Nullable Course course,
      View view);

  /** A range of entrainment. */
  Report entrainment(Entrainment entrainment, View view);

  /** The line above a sweep's rows as {@code text} or {@code csv}; empty for {@code jsonl}. */
  String sweepHeader(Sweep sweep, String format);

  /** One row of a sweep in one of those formats, with its line feed. */
  String sweepRow(SweepPoint point, String format);

  /** A new digest for the picture of a sweep. */
  SweepDigest sweepDigest(View view);

  /** The sensitivity of the period. */
  Report sensitivity(Sensitivity sensitivity, View view);
}
