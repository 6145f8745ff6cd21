package org.saltus.model;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The service that turns expressions over a model's names into a formula. */
@ProviderType
public interface FormulaCompiler {
  /** What an expression may mention beside the model's names, and so what x and p hold. */
  enum Scope {
    /** Nothing more: x and p are the model's. */
    OWN,
    /** {@code other.NAME}: x and p are the model's, each followed by the partner's. */
    PAIR,
    /** {@code phase}, the phase of a forcing, which follows the variables in x. */
    FORCED,
    /** {@code t}, which follows the variables in x unless the model has a clock of its own. */
    TIMED
  }

  /** The formula with one component for each expression. A bad one is refused as usage. */
  Formula compile(Model model, Scope scope, List<String> expressions);
}
