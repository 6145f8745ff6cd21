package org.saltus.testing;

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
import java.util.stream.Stream;
import org.saltus.Matrix;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.Simulator;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.model.ModelFormat;
import org.saltus.numerics.Vectors;
import org.saltus.support.file.TextFile;

/** The services on the class path of a test, with no framework, and short ways to use them. */
public final class Workbench {
  public static final Path ROOT = Path.of("../../..").toAbsolutePath().normalize();
  public static final Path RESOURCES = ROOT.resolve("bundles/testing/data");
  public static final FormulaCompiler COMPILER = Wiring.lazily(FormulaCompiler.class);
  public static final Simulator SIMULATOR = Wiring.lazily(Simulator.class);
  public static final CycleFinder FINDER = Wiring.lazily(CycleFinder.class);
  public static final PhaseAnalyzer PHASES = Wiring.lazily(PhaseAnalyzer.class);
  public static final CouplingAnalyzer COUPLINGS = Wiring.lazily(CouplingAnalyzer.class);
  public static final Settings DEFAULTS = Settings.defaults();

  private Workbench() {}

  public static Model read(String fileName, byte[] bytes) {
    return format(fileName)
        .read(TextFile.open(path -> new ByteArrayInputStream(bytes), "", fileName));
  }

  public static Model read(Path file) {
    return format(file.toString()).read(TextFile.open(file, file.getFileName().toString()));
  }

  public static ModelFormat format(String fileName) {
    return Wiring.all(ModelFormat.class).stream()
        .filter(format -> fileName.endsWith("." + format.extension()))
        .findFirst()
        .orElseThrow();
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
                "bundles/models/paper/src/main/resources/models/",
                "bundles/models/gallery/src/main/resources/models/")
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
