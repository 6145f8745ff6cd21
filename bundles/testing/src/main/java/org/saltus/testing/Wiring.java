package org.saltus.testing;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Makes the components on the class path and binds their references, as Declarative Services would.
 */
public final class Wiring {
  private static final Map<String, Object> MADE = new HashMap<>();
  private static final List<String> COMPONENTS =
      List.of(
          "equations.text.ExpressionCompiler",
          "format.json.JsonFormat",
          "format.xpp.OdeFormat",
          "format.sbml.XmlExtension",
          "integrator.affine.ExponentialIntegrator",
          "integrator.explicit.DormandPrince",
          "integrator.stiff.RadauIntegrator",
          "flow.simulation.EventSimulator",
          "search.ShootingCycleFinder",
          "iprc.adjoint.AdjointAnalyzer",
          "coupling.analyzer.WeakCouplingAnalyzer",
          "coupling.analyzer.DiffusiveCoupling",
          "branch.walk.ArclengthTracer",
          "amplitude.modes.FloquetAnalyzer",
          "network.analyzer.GraphAnalyzer",
          "report.text.DocumentRenderer");

  private Wiring() {}

  private static boolean provides(String name, Class<?> kind) {
    try {
      return kind.isAssignableFrom(Class.forName(name));
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** Every service of a kind. */
  public static synchronized <S> List<S> all(Class<S> kind) {
    return COMPONENTS.stream()
        .map(name -> "org.saltus." + name)
        .filter(name -> provides(name, kind))
        .map(name -> kind.cast(make(name)))
        .toList();
  }

  /** A stand-in for the service of a kind, which is made when it is first called. */
  static <S> S lazily(Class<S> kind) {
    return kind.cast(
        Proxy.newProxyInstance(
            kind.getClassLoader(),
            new Class<?>[] {kind},
            (proxy, method, arguments) -> {
              try {
                return method.invoke(all(kind).get(0), arguments);
              } catch (InvocationTargetException e) {
                throw Objects.requireNonNull(e.getCause());
              }
            }));
  }

  private static Object make(String name) {
    Object made = MADE.get(name);
    if (made != null) {
      return made;
    }
    try {
      Constructor<?> constructor = Class.forName(name).getConstructors()[0];
      made =
          constructor.newInstance(
              Stream.of(constructor.getParameterTypes()).map(kind -> all(kind).get(0)).toArray());
      for (Method method : made.getClass().getMethods()) {
        if (method.getName().startsWith("add") && method.getParameterCount() == 2) {
          for (Object service : all(method.getParameterTypes()[0])) {
            method.invoke(made, service, Map.of());
          }
        }
      }
      MADE.put(name, made);
      return made;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot make " + name, e);
    }
  }
}
