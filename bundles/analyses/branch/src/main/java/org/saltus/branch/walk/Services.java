package org.saltus.branch.walk;

import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.Simulator;
import org.saltus.model.FormulaCompiler;

/** The services that find the first solutions of a branch. */
public record Services(CycleFinder finder, Simulator simulator, FormulaCompiler compiler) {}
