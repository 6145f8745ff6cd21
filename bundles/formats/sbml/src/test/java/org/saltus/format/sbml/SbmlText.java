package org.saltus.format.sbml;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.saltus.model.Model;
import org.saltus.testing.Workbench;

/** Models are written here as their parts, with mathematics in prefix form: {(times k S)}. */
final class SbmlText {
  static final String ROOM =
      "<listOfCompartments><compartment id='V' size='2'/></listOfCompartments>";

  private SbmlText() {}

  static String mathMl(String prefix) {
    return Pattern.compile("\\(\\w+|\\)|[\\w.-]+")
        .matcher(prefix)
        .replaceAll(
            match -> {
              String word = match.group();
              return word.equals(")")
                  ? "</apply>"
                  : word.equals("(rateOf")
                      ? "<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/rateOf'/>"
                      : word.startsWith("(")
                          ? "<apply><" + word.substring(1) + "/>"
                          : word.equals("TIME")
                              ? "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'/>"
                              : word.matches("[\\d.-]+(e-?\\d+)?")
                                  ? "<cn>" + word + "</cn>"
                                  : "<ci>" + word + "</ci>";
            });
  }

  static String file(String parts) {
    return "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'>\n"
        + "<model>\n"
        + Pattern.compile("\\{(.*?)}")
            .matcher(parts)
            .replaceAll(
                match ->
                    "<math xmlns='http://www.w3.org/1998/Math/MathML'>"
                        + mathMl(match.group(1))
                        + "</math>")
        + "</model></sbml>";
  }

  static Model read(String text) {
    return Workbench.read("m.xml", text.getBytes(StandardCharsets.UTF_8));
  }

  static String parameters(String values) {
    return "<listOfParameters>"
        + values.replaceAll("(\\w+)=(\\S+)", "<parameter id='$1' value='$2'/>")
        + "</listOfParameters>";
  }

  static String event(String own, String ofTrigger, String trigger, String target, String value) {
    return "<event "
        + own
        + "><trigger "
        + ofTrigger
        + ">{"
        + trigger
        + "}</trigger><listOfEventAssignments><eventAssignment variable='"
        + target
        + "'>{"
        + value
        + "}</eventAssignment></listOfEventAssignments></event>";
  }

  static String decay(String species, String more) {
    return "<listOfSpecies><species id='S' compartment='V' "
        + species
        + "/></listOfSpecies><listOfReactions><reaction id='r'><listOfReactants><speciesReference"
        + " species='S' stoichiometry='3'/></listOfReactants><kineticLaw>{(times k"
        + " S)}<listOfLocalParameters><localParameter id='k' value='0.5'/>"
        + "</listOfLocalParameters></kineticLaw></reaction></listOfReactions>"
        + more;
  }
}
