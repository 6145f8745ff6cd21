package org.saltus.flow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.read;
import static org.saltus.testing.Workbench.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Trajectory;
import org.saltus.model.Declaration;
import org.saltus.testing.Xppaut;

/**
 * XPPAUT's meaning. The expected values were observed with XPPAUT 6.11b, and are again if it is
 * here.
 */
class XppautTest {
  private static final Path EXAMPLES = Path.of("/usr/share/doc/xppaut");

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "y'=2^3^2@64",
        "y'=-2^2@-4",
        "y'=1+2<3@2",
        "y'=2*3>4@0",
        "y'=-1<0@0",
        "y'=1|1+1@2",
        "y'=2*1&3@1",
        "y'=not(2)^0@0",
        "y'=2**3@8",
        "y'=heav(0)+sign(0)@1",
        "y'=log(exp(2))@2",
        "y'=mod(-1,3)@2",
        "y'=mod(-1,-3)@-4",
        "y'=mod(5,-3)@2",
        "y'=flr(-1.5)@-2",
        "y'=flr(4*x)@1.5",
        "y'=if(0.5)then(2)else(3)+4@6",
        "y'=sum(1,3)of(i'^2)@14",
        "y'=a§par a=1/3@1",
        "y'=A+b§p a=1 B=2,@3",
        "y'=p§p = 3@3",
        "dy/dt=f(2)§f(u)=g(u)§g(t)=t+k§number k=3@5",
        "y'=0§y(0)=4@4",
        "y'=b§!b=2*a§par a=2@4",
        "y'=shift(a,1)§par a=1,b=7@7",
        "y'=sum(0,2)of(shift(u0,i'))§u[0..2]=[j+1]^2@14",
        "y'=u2§%[1..2]§u[j]=[j*3]§%@6",
        "y'=0§z'=0§global 1 x-.3 {z=3;y=z}@3",
        "y'=0§z'=0§k=z+1§global 1 {x-.3} {z=3;y=k}@1",
        "y'=0§z'=0§f(u)=z*u§global 1 x-.3 {z=3;y=f(2)}@6",
        "y'=b§par a=0,b=1§global 1 x-.3 {a=3;b=a}@0.3",
        "y'=0§global -1 .3-x {y=2;y=y+1}@3",
        "y'=0§global 1 x>.3 {y=3}@0",
        "y'=0§global 0 x-.3 {y=3}@0",
        "y'=1§global 0 t {y=sqrt(9)}@4",
        "y'=0§z'=0§global 1 x-.3 {z=3}§global 1 z-1 {y=7}@7",
        "y'=0§z'=0§global 1 x-.3 {z=1}§global 1 z-1 {y=7}@7",
        "y'=0§z'=0§init z=1§global 1 x-.3 {z=0}§global -1 z {y=7}@7",
        "y'=0§z'=0§global 1 x-.3 {z=1}§global 1 z>.5 {y=7}@7",
        "y'=0§z'=0§global 1 x-.3 {z=1}§global 0 z-.5 {y=y+1}@1",
        "y'=0§z'=0§global 1 x-.3 {z=1}§global 1 z {y=7}@7",
        "y'=0§z'=0§k=z-1§global 1 x-.3 {z=1}§global 1 k {y=7}@0",
        "y'=0§z'=0§k=z-1§global 1 x-.3 {z=2}§global 1 k {y=7}@7",
        "y'=0§z'=0§w'=0§init z=1§global 1 x-.3 {z=-1;w=1}§global 1 w-.5 {z=1}§global 1 z {y=7}@0",
        "y'=0§global 1 x {y=7}@0",
        "y'=a§a=2*b§b=x@1",
        "y'=a§par1-2 a=3§stray words here§12§foo bar=3@3",
        "y'=2b+c.d§par 2b=3,c.d=4@7",
        "y'=a b§par ab=7@7",
        "dy/dx=2@2",
        "y'=1§par y(0)=3@1",
        "y'=0§y(0)=2[-3,3]@2",
        "y'=u2§u[1..2]'=0§init u[1...2]=4@4",
        "y'=b§par b=1;c=2@1",
        "y'=1+0*w§wiener w§option absent.opt@1",
        "y'=0§global 1 x-.3 {y=3} trailing@3",
        "y'=f(.25)+f(2)§par a=2§table f % 3 0 1 a*t^2@5.25",
        "y'=f(x)§table f % 3 0 1 t^2@0.375",
        "y'=f(1)§table g % 3 0 2 2*t§table f % 3 0 2 g(t)+1@3",
        "y'=a§par a=1\\§2@12",
        "y'=1+\\ dropped§2@3",
        "y'=0§# a \\ b§init y=5@0",
        "y'=u2§par a=3§u[1..2]'=0§u[1..2](0)=a*[j]/4§init u2=9@1.5",
        "y'=0§global 1 max(x-.3,0) {y=7}@0"
      })
  void constructHasXppautsMeaning(String lines, double expected, @TempDir Path folder)
      throws Exception {
    String text = "x'=1\n" + lines.replace('§', '\n') + "\n";
    Trajectory trajectory = SIMULATOR.prepareWhole(ode(text), DEFAULTS).simulate(1);
    Declaration declaration = trajectory.oscillator().model().declaration();
    int discrete = List.copyOf(declaration.discrete().keySet()).indexOf("y");
    double y =
        declaration.variables().contains("y")
            ? trajectory.stateAt(1).variables()[1]
            : discrete >= 0
                ? trajectory.stateAt(1).discrete()[discrete]
                : trajectory.oscillator().parameters().get("y");
    assertThat(y).isCloseTo(expected, within(1e-9));
    if (Xppaut.isInstalled()) {
      assertThat(Xppaut.lastRow(text, 1, 0x1p-12, folder)[2]).isCloseTo(expected, within(1e-3));
    }
  }

  @Test
  @Tag("thorough")
  void everyExampleOfDebiansPackageLoadsOrIsRefusedByName() throws IOException {
    try (Stream<Path> files = Files.walk(EXAMPLES)) {
      List<Path> examples = files.filter(file -> file.toString().endsWith(".ode")).toList();
      List<String> faulty = new ArrayList<>();
      for (Path file : examples) {
        SaltusException refusal =
            catchThrowableOfType(
                SaltusException.class, () -> SIMULATOR.prepare(read(file), DEFAULTS));
        if (refusal != null && refusal.reason() != Reason.UNSUPPORTED) {
          faulty.add(refusal.getMessage());
        }
      }
      assertThat(examples).hasSizeGreaterThan(100);
      // This one example has a syntax error.
      assertThat(faulty).allMatch(message -> message.startsWith("tstar.ode:1:"));
    }
  }
}
