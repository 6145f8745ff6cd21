package org.saltus.format.xpp;

import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import org.saltus.model.Model;
import org.saltus.model.ModelFile;
import org.saltus.model.ModelFormat;

/** XPPAUT's .ode files. */
@Component
public final class OdeFormat implements ModelFormat {
  @Override
  public String extension() {
    return "ode";
  }

  @Override
  public Model read(ModelFile file) {
    return OdeReading.read(file);
  }

  @Override
  public String write(Model model, Consumer<String> warnings) {
    return new OdeWriting(model, warnings).text();
  }
}
