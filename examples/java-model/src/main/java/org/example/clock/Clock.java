package org.example.clock;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.saltus.model.Declaration;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;

/** A damped spring that is pushed the way it moves. Saltus differences what it is not given. */
@Component
public final class Clock implements Model {
  private static final Declaration DECLARATION =
      Declaration.named("clock")
          .description("A damped spring, pushed the way it moves")
          .variable("x", 1)
          .variable("v", 0)
          .parameter("damping", 0.2)
          .parameter("push", 0.5)
          .build();

  @Override
  public Declaration declaration() {
    return DECLARATION;
  }

  @Override
  public List<Switch> switches() {
    return List.of(new Switch("v", Switch.Kind.SIGN));
  }

  @Override
  public SmoothMap switching(Mode mode) {
    return (x, p, h) -> h[0] = x[1];
  }

  @Override
  public SmoothMap field(Mode mode) {
    return (x, p, slope) -> {
      slope[0] = x[1];
      slope[1] = -x[0] - p[0] * x[1] + p[1] * mode.side(0);
    };
  }
}
