package org.saltus.format.sbml;

import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.model.ModelFile;
import org.saltus.model.ModelFormat;

/** SBML, under one of its extensions. */
abstract class SbmlFormat implements ModelFormat {
  private static final Pattern ROOT = Pattern.compile("<(\\w+:)?sbml[\\s>]");

  private final FormulaCompiler compiler;

  SbmlFormat(FormulaCompiler compiler) {
    this.compiler = compiler;
  }

  @Override
  public boolean recognises(ModelFile file) {
    return ROOT.matcher(file.text()).find();
  }

  @Override
  public Model read(ModelFile file) {
    return new Reading(new SbmlModel(XmlParsing.parse(file)), compiler).model(file.baseName());
  }

  @Override
  public String write(Model model, Consumer<String> warnings) {
    throw new SaltusException(
        Reason.UNSUPPORTED, "Saltus reads SBML but cannot write it. Write a .json or .ode file.");
  }
}
