package org.saltus.flow;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.integration.Integrator;
import org.saltus.support.Names;

/** The integrators that one computation uses throughout, whatever comes and goes meanwhile. */
public final class Integrators {
  private final List<Integrator> ranked;
  private final @Nullable Integrator forced;

  /** Chooses among these, the preferred first, unless the settings name one. */
  public Integrators(List<Integrator> ranked, Settings settings) {
    this.ranked = List.copyOf(ranked);
    if (ranked.isEmpty()) {
      throw missing();
    }
    forced = settings.integrator().map(this::named).orElse(null);
  }

  private Integrator named(String typed) {
    List<String> names = ranked.stream().map(Integrator::name).toList();
    return ranked.get(names.indexOf(Names.require(typed, names, "integrator")));
  }

  /** Whether being told that the system is stiff would change the choice. */
  boolean adaptsToStiffness() {
    return forced == null && choose(false, true).kind() != choose(false, false).kind();
  }

  /** An integrator of this kind, or the one that the settings name if that can do the same work. */
  public Integrator like(Integrator.Kind kind) {
    return forced != null && forced.kind() != Integrator.Kind.AFFINE
        ? forced
        : byKind(kind == Integrator.Kind.AFFINE, kind == Integrator.Kind.STIFF);
  }

  Integrator choose(boolean affine, boolean stiff) {
    if (forced != null) {
      if (forced.kind() == Integrator.Kind.AFFINE && !affine) {
        throw new SaltusException(
            Reason.USAGE,
            "The integrator '"
                + forced.name()
                + "' solves only affine equations, and this model is not affine. Leave out"
                + " --integrator.");
      }
      return forced;
    }
    return byKind(affine, stiff);
  }

  private Integrator byKind(boolean affine, boolean stiff) {
    Integrator.Kind wanted =
        affine ? Integrator.Kind.AFFINE : stiff ? Integrator.Kind.STIFF : Integrator.Kind.EXPLICIT;
    Integrator.Kind next = stiff ? Integrator.Kind.STIFF : Integrator.Kind.EXPLICIT;
    for (Integrator.Kind kind :
        List.of(wanted, next, Integrator.Kind.EXPLICIT, Integrator.Kind.STIFF)) {
      for (Integrator integrator : ranked) {
        if (integrator.kind() == kind) {
          return integrator;
        }
      }
    }
    throw missing();
  }

  private static SaltusException missing() {
    return new SaltusException(
        Reason.UNAVAILABLE,
        "No integrator for this model is deployed. Start the bundle"
            + " org.saltus.integrator.explicit.");
  }
}
