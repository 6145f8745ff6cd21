package org.saltus.model;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Settings;

/** The service that tells the author of a model whether it is sound near its cycle. */
@ProviderType
public interface Validator {
  /** What each check found. */
  List<Finding> validate(Model model, Settings settings);

  /** How a check came out. */
  enum Verdict {
    /** Nothing is wrong. */
    OK,
    /** Allowed, but perhaps not meant. */
    NOTE,
    /** Results would be wrong, or refused. */
    FAULT
  }

  /**
   * The outcome of one check.
   *
   * @param check what was checked
   * @param verdict how it came out
   * @param detail what was measured, and where
   */
  record Finding(String check, Verdict verdict, String detail) {}
}
