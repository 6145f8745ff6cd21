package org.saltus.format.sbml;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.ModelFormat;

/** SBML in .xml files. */
@Component(service = ModelFormat.class)
public final class XmlExtension extends SbmlFormat {
  /** The format, which works out initial values with this service. */
  @Activate
  public XmlExtension(@Reference FormulaCompiler compiler) {
    super(compiler);
  }

  @Override
  public String extension() {
    return "xml";
  }
}
