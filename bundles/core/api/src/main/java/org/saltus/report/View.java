package org.saltus.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.iprc.Normalization;
import org.saltus.model.Formula;

/** How a result is shown, as one immutable value. Start from {@link #defaults()}. */
public final class View {
  private static final int DEFAULT_SAMPLES = 200;
  private static final int MOST_SAMPLES = 100_000;

  // Written only on a fresh copy, before it is handed out.
  private int samples = DEFAULT_SAMPLES;
  private Normalization normalization = Normalization.CYCLE;
  private boolean full;
  private List<String> variables = List.of();
  private String command = "";
  private List<String> keys = List.of();
  private Map<String, Formula> shown = Map.of();

  private View() {}

  /** 200 samples, phase in cycles, and text that fits a screen. */
  public static View defaults() {
    return new View();
  }

  /** N: curves are sampled at the phases k / N. */
  public int samples() {
    return samples;
  }

  /** This view with another number of samples, from 1 to 100,000. */
  public View withSamples(int count) {
    if (count < 1 || count > MOST_SAMPLES) {
      throw new SaltusException(
          Reason.USAGE, "The number of samples must be from 1 to 100,000, not " + count + ".");
    }
    return changed(copy -> copy.samples = count);
  }

  /** The unit of phase for the iPRC. */
  public Normalization normalization() {
    return normalization;
  }

  /** This view with another unit of phase. */
  public View withNormalization(Normalization unit) {
    return changed(copy -> copy.normalization = unit);
  }

  /** Whether the text gives everything, however long. */
  public boolean isFull() {
    return full;
  }

  /** This view with the full text. */
  public View inFull() {
    return changed(copy -> copy.full = true);
  }

  /** The variables that text and pictures show; empty for the first few. */
  public List<String> variables() {
    return variables;
  }

  /** This view with a choice of variables. */
  public View withVariables(List<String> names) {
    return changed(copy -> copy.variables = List.copyOf(names));
  }

  /** The expressions to show beside the variables, each with its formula in the scope TIMED. */
  public Map<String, Formula> shown() {
    return shown;
  }

  /** This view with expressions to show, compiled for the oscillator's model. */
  public View withShown(Map<String, Formula> formulas) {
    return changed(copy -> copy.shown = Collections.unmodifiableMap(new LinkedHashMap<>(formulas)));
  }

  /** The keys of the JSON that are wanted, beside those that every result keeps; empty for all. */
  public List<String> keys() {
    return keys;
  }

  /** This view with a choice of keys. */
  public View withKeys(List<String> names) {
    return changed(copy -> copy.keys = List.copyOf(names));
  }

  /** The command that made the result, for a page to quote; may be empty. */
  public String command() {
    return command;
  }

  /** This view with the command that made the result. */
  public View withCommand(String line) {
    return changed(copy -> copy.command = line);
  }

  private View changed(Consumer<View> change) {
    View copy = new View();
    copy.samples = samples;
    copy.normalization = normalization;
    copy.full = full;
    copy.variables = variables;
    copy.command = command;
    copy.keys = keys;
    copy.shown = shown;
    change.accept(copy);
    return copy;
  }
}
