package org.saltus.shell;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.Simulator;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.ModelCatalog;
import org.saltus.model.Validator;
import org.saltus.report.Reporter;
import org.saltus.sweep.Sweeper;

/**
 * The services that commands call. Each may come and go; a command keeps the one that it began
 * with.
 */
@Component(service = Services.class)
public final class Services {
  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable ModelCatalog catalog;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable Simulator simulator;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable CycleFinder finder;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable PhaseAnalyzer phases;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable CouplingAnalyzer couplings;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable Reporter reporter;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable Validator validator;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable ConfigurationAdmin configurations;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable Sweeper sweeper;

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable FormulaCompiler compiler;

  private final BundleContext context;

  /** The services of this bundle's framework. */
  @Activate
  public Services(BundleContext context) {
    this.context = context;
  }

  BundleContext context() {
    return context;
  }

  ModelCatalog catalog() {
    return present(catalog, "model catalog", "deployer");
  }

  Simulator simulator() {
    return present(simulator, "simulator", "cycle");
  }

  CycleFinder finder() {
    return present(finder, "cycle finder", "cycle");
  }

  PhaseAnalyzer phases() {
    return present(phases, "phase analyzer", "iprc");
  }

  CouplingAnalyzer couplings() {
    return present(couplings, "coupling analyzer", "coupling");
  }

  FormulaCompiler compiler() {
    return present(compiler, "formula compiler", "equations");
  }

  Validator validator() {
    return present(validator, "validator", "cycle");
  }

  Map<Option, String> defaults() {
    return Defaults.read(configurations);
  }

  Sweeper sweeper() {
    return present(sweeper, "sweeper", "sweep");
  }

  Reporter reporter() {
    return present(reporter, "reporter", "report");
  }

  private static <S> S present(@Nullable S service, String what, String bundle) {
    if (service == null) {
      throw new SaltusException(
          Reason.UNAVAILABLE,
          "No "
              + what
              + " is running. Start the bundle org.saltus."
              + bundle
              + " and those that it needs.");
    }
    return service;
  }
}
