package org.saltus.equations;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Operator;

class TreeTest {
  @Test
  void treeIsUsedAsItIsAndItsFaultsHaveItsOwnOffsets() {
    Expression tree =
        new Expression.Chain(
            List.of(new Expression.Literal(2, 3), new Expression.Name("nobody", 17)),
            List.of(Operator.TIMES),
            3);
    Text text = Text.of(tree, offset -> "cell:" + offset);
    assertThat(text.value()).isEqualToIgnoringWhitespace("2*nobody");
    org.assertj.core.api.Assertions.assertThatThrownBy(
            () ->
                new ModelBuilder(Text.at("", "m"))
                    .equation(new Assignment(Text.at("", "x"), text))
                    .build())
        .hasMessageStartingWith("cell:17:");
  }
}
