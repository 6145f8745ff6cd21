package org.saltus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.saltus.coupling.analyzer.DiffusiveCoupling;
import org.saltus.coupling.analyzer.WeakCouplingAnalyzer;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.search.ShootingCycleFinder;
import org.saltus.equations.text.ExpressionCompiler;
import org.saltus.flow.simulation.EventSimulator;
import org.saltus.format.json.JsonFormat;
import org.saltus.format.xpp.OdeFormat;
import org.saltus.integrator.affine.ExponentialIntegrator;
import org.saltus.integrator.explicit.DormandPrince;
import org.saltus.integrator.stiff.RadauIntegrator;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.adjoint.AdjointAnalyzer;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.model.ModelFormat;
import org.saltus.support.file.TextFile;
import org.saltus.support.numeric.Vectors;

/** The numerical classes put together by their constructors, with no framework. */
public final class Workbench {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  public static final Path RESOURCES = ROOT.resolve("distribution/src/test/resources");
  public static final FormulaCompiler COMPILER = new ExpressionCompiler();
  public static final EventSimulator SIMULATOR = new EventSimulator(COMPILER);
  public static final CycleFinder FINDER = new ShootingCycleFinder(SIMULATOR, COMPILER);
  public static final PhaseAnalyzer PHASES = new AdjointAnalyzer();
  public static final WeakCouplingAnalyzer COUPLINGS =
      new WeakCouplingAnalyzer(COMPILER, SIMULATOR, PHASES);
  public static final Settings DEFAULTS = Settings.defaults();

  static {
    Stream.of(new ExponentialIntegrator(), new DormandPrince(), new RadauIntegrator())
        .forEach(integrator -> SIMULATOR.addIntegrator(integrator, Map.of()));
    COUPLINGS.addCoupling(new DiffusiveCoupling(COMPILER), Map.of());
  }

  private Workbench() {}

  public static Model read(String fileName, byte[] bytes) {
    return format(fileName)
        .read(TextFile.open(path -> new ByteArrayInputStream(bytes), "", fileName));
  }

  public static Model read(Path file) {
    return format(file.toString()).read(TextFile.open(file, file.getFileName().toString()));
  }

  public static ModelFormat format(String fileName) {
    return fileName.endsWith(".ode") ? new OdeFormat() : new JsonFormat();
  }

  /** A model from the lines of an .ode file. */
  public static Model ode(String... lines) {
    return read("m.ode", String.join("\n", lines).getBytes(StandardCharsets.UTF_8));
  }

  /** A model from JSON in which single quotes stand for double ones. */
  public static Model json(String text) {
    return read("m.json", text.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
  }

  /** A built-in model, or a file of the tests' resources. */
  public static Model model(String name) {
    return read(
        Stream.of(
                "bundles/models-paper/src/main/resources/models/",
                "bundles/models-gallery/src/main/resources/models/")
            .map(folder -> ROOT.resolve(folder + name + ".json"))
            .filter(Files::exists)
            .findFirst()
            .orElse(RESOURCES.resolve(name)));
  }

  public static PhaseResponse response(Model model, Settings settings) {
    return PHASES.response(FINDER.find(model, settings));
  }

  public static PhaseResponse response(Model model) {
    return response(model, DEFAULTS);
  }

  public static double period(Model model) {
    return FINDER.find(model, DEFAULTS).period();
  }

  public static SaltusException refusal(Runnable work) {
    SaltusException refusal = catchThrowableOfType(SaltusException.class, work::run);
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal;
  }

  public static JsonObject data(String resource) throws IOException {
    return JsonParser.parseString(Files.readString(RESOURCES.resolve(resource))).getAsJsonObject();
  }

  public static List<String> files(String folder) throws IOException {
    try (Stream<Path> files = Files.list(RESOURCES.resolve(folder))) {
      return files.map(file -> folder + "/" + file.getFileName()).sorted().toList();
    }
  }

  /** The numbers of a JSON array, however deeply nested. */
  public static double[] numbers(JsonElement element) {
    return element.isJsonArray()
        ? element.getAsJsonArray().asList().stream()
            .flatMapToDouble(item -> Arrays.stream(numbers(item)))
            .toArray()
        : new double[] {element.getAsDouble()};
  }

  public static double[] flat(Matrix matrix) {
    return Arrays.stream(matrix.toArray()).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Requires agreement to a share of the largest expected value. */
  public static void near(double[] actual, double[] expected, double share) {
    assertThat(actual).containsExactly(expected, within(share * Vectors.largest(expected)));
  }

  /** The parameters of a reference file. */
  public static Settings settings(JsonObject reference) {
    Settings settings = DEFAULTS;
    for (var entry : reference.getAsJsonObject("parameters").entrySet()) {
      settings = settings.withParameter(entry.getKey(), entry.getValue().getAsDouble());
    }
    return settings;
  }
}
