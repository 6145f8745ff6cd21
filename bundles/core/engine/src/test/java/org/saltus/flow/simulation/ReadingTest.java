package org.saltus.flow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Files as people save them, bad files, and limits. */
class ReadingTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "par a=1,5|INPUT|decimal comma",
        "par X=1|INPUT|'X' is defined twice",
        "y'=2*z|INPUT|unknown name 'z'",
        "y/2 is half|INPUT|not a statement",
        "y[1..3]'=[2*j]|INPUT|misreads",
        "#include ../other.ode|INPUT|outside the model's own folder",
        "#include m.ode|INPUT|recursive",
        "f(u)=f(u)|INPUT|recursive",
        "markov z 2|UNSUPPORTED|Markov",
        "table w @ grid.tab|UNSUPPORTED|table",
        "0=x-y|UNSUPPORTED|algebraic",
        "y(t+1)=y|UNSUPPORTED|map",
        "@ meth=discrete|UNSUPPORTED|map",
        "y(t)=int{t#x}|UNSUPPORTED|integral",
        "y'=delay(x,1)-y|UNSUPPORTED|delays",
        "y'=normal(0,1)-y|UNSUPPORTED|noise",
        "export {x} {y}|UNSUPPORTED|external",
        "y[1..1001]'=1|LIMIT|1,000 variables",
        "y[1..999999999]=1|LIMIT|200,000",
        "y'=sum(1,999999999)of(x)|LIMIT|1,000,000 terms"
      })
  void whatCannotBeHonouredIsRefusedByNameAndLine(String line, Reason reason, String cause) {
    SaltusException refusal = refusal(() -> SIMULATOR.prepare(ode("x'=-x", line), DEFAULTS));
    assertThat(refusal.reason()).isEqualTo(reason);
    assertThat(refusal.getMessage()).startsWith("m.ode:2:").contains(cause);
  }
}
