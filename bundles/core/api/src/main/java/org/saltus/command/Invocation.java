package org.saltus.command;

import java.io.OutputStream;
import java.nio.file.Path;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Settings;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.model.Model;
import org.saltus.report.View;

/** One run of a command. For the command's own thread. */
@ProviderType
public interface Invocation {
  /** What was typed. */
  Arguments arguments();

  /** The model that the operand names. */
  Model model();

  /**
   * The options on that model. Its progress is shown on a terminal; to cancel, the thread is
   * interrupted.
   */
  Settings settings();

  /** How the result is to be shown. */
  View view();

  /** The model with the options put in. Every name in them has been checked against it. */
  Oscillator oscillator();

  /** The same with every variable and any use of t, for simulating. Ask for it before the view. */
  Oscillator whole();

  /**
   * The oscillator's cycle. The command's result then passes it on in scripts, and carries its
   * period, accuracy and warnings.
   */
  LimitCycle cycle();

  /** A path that the user typed. */
  Path path(String typed);

  /** Standard output, for rows that are printed as they come. The document is then not printed. */
  OutputStream takeOutput();
}
