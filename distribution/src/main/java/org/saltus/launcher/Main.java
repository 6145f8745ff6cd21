package org.saltus.launcher;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import javax.xml.parsers.SAXParserFactory;
import org.apache.felix.framework.FrameworkFactory;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.FrameworkWiring;

/** Starts Felix with the bundles of an installation, and hands it the command line. */
public final class Main {
  private static final int USAGE = 2;
  private static final int UNAVAILABLE = 1;

  private Main() {}

  /** The system property saltus.home names the installation. */
  public static void main(String[] args) {
    // Felix formats versions in the default locale, and cannot read Persian or Arabic digits back.
    Locale.setDefault(Locale.ROOT);

    System.setOut(
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)),
            true,
            StandardCharsets.UTF_8));
    System.setErr(
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8));
    // A Windows batch file cannot tell whether it has a terminal.
    if (Boolean.getBoolean("saltus.terminal.detect") && hasTerminal()) {
      Stream.of("in", "out", "err")
          .forEach(stream -> System.setProperty("saltus.terminal." + stream, "true"));
    }
    int status;
    try {
      status = run(new ArrayList<>(List.of(args)), true);
      if (Boolean.getBoolean("saltus.archiving")) {
        // The archive of classes then serves the shell, the pipe and deployed bundles as well.
        run(new ArrayList<>(List.of(args)), false);
      }
    } catch (IOException | BundleException | InvalidSyntaxException | RuntimeException | Error e) {
      // The threads of Felix would otherwise keep the process alive.
      System.err.println(
          "Saltus could not start: "
              + e.getMessage()
              + ". Check that the installation is whole, that the temporary folder can be"
              + " written, and that the current folder's name is in the locale's encoding.");
      status = UNAVAILABLE;
    }
    System.out.flush();
    System.exit(status);
  }

  /** Java 22 to 24 have a console even on a pipe, and with it a method that Java 17 lacks. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasTerminal() {
    java.io.Console console = System.console();
    try {
      return console != null
          && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  private static int run(List<String> words, boolean mayBeFlat)
      throws IOException, BundleException, InvalidSyntaxException {
    String deploy = takeDeployFolder(words);
    if (deploy != null && !new File(deploy).isDirectory()) {
      System.err.println("--deploy needs a folder that exists, and '" + deploy + "' is not one.");
      return USAGE;
    }
    boolean console = words.isEmpty() || words.get(0).equals("run");
    boolean lasting = console || words.get(0).equals("--pipe");
    File home = new File(System.getProperty("saltus.home", "."));
    List<File> jars = jars(new File(home, "bundles/core"));
    File folder = deploy != null ? new File(deploy) : usualDeployFolder();
    boolean flat =
        mayBeFlat && !lasting && hasOnlyModels(folder) && FlatBundles.areOnClassPath(home, jars);
    // Declarative Services asks for a parser for each component, which would search every jar.
    System.getProperties()
        .putIfAbsent(
            SAXParserFactory.class.getName(),
            SAXParserFactory.newDefaultInstance().getClass().getName());
    new WarmUp().start();
    FlatBundles connector = new FlatBundles();
    Framework felix =
        new FrameworkFactory()
            .newFramework(configuration(folder, lasting, flat), flat ? connector : null);
    // A program that has been killed cannot close the pipe's input in the middle of a command.
    Long parent = Long.getLong("saltus.parent");
    if (parent != null) {
      ProcessHandle.of(parent).ifPresent(Main::endWith);
    }
    felix.start();
    BundleContext context = felix.getBundleContext();
    if (console) {
      jars.addAll(jars(new File(home, "bundles/console")));
    }
    start(felix, flat ? connector.locations(jars, words.get(0)) : inPlace(jars), console);
    ToIntFunction<List<String>> entry = entry(context, console ? "console" : "command");
    return console ? entry.applyAsInt(words) : Cancellation.run(() -> entry.applyAsInt(words));
  }

  private static void start(Framework felix, List<String> locations, boolean console)
      throws BundleException {
    List<Bundle> bundles = new ArrayList<>();
    for (String location : locations) {
      bundles.add(felix.getBundleContext().installBundle(location));
    }
    // Resolving all at once is much faster than resolving each as it starts.
    felix.adapt(FrameworkWiring.class).resolveBundles(bundles);
    for (Bundle bundle : bundles) {
      // One command needs only the packages of Gogo.
      if (console || !"org.apache.felix.gogo.runtime".equals(bundle.getSymbolicName())) {
        bundle.start(Bundle.START_TRANSIENT);
      }
    }
  }

  private static @Nullable String takeDeployFolder(List<String> words) {
    // A script's own arguments are not Saltus's.
    int end =
        words.contains("run") && words.indexOf("run") <= 2 ? words.indexOf("run") : words.size();
    for (int k = 0; k < end; k++) {
      if (words.get(k).startsWith("--deploy=")) {
        return words.remove(k).substring("--deploy=".length());
      }
      if (words.get(k).equals("--deploy")) {
        words.remove(k);
        return k < words.size() ? words.remove(k) : "";
      }
    }
    return null;
  }

  private static File usualDeployFolder() {
    return new File(
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")),
        ".saltus/deploy");
  }

  /** Whether a deploy folder has no bundle and no configuration, which need the whole of OSGi. */
  private static boolean hasOnlyModels(File folder) {
    String[] names = folder.list();
    for (int k = 0; names != null && k < names.length; k++) {
      String name = names[k].toLowerCase(Locale.ROOT);
      if (name.endsWith(".jar") || name.endsWith(".cfg")) {
        return false;
      }
    }
    return true;
  }

  private static Map<String, String> configuration(File deploy, boolean lasting, boolean flat)
      throws IOException {
    Map<String, String> configuration = new HashMap<>();
    configuration.put(Constants.FRAMEWORK_STORAGE, Cache.create(!lasting).getPath());
    configuration.put("felix.cache.locking", "false");
    configuration.put("felix.resolver.parallelism", "1");
    // Felix's URL handlers reach into the JDK, which newer ones warn about.
    configuration.put("felix.service.urlhandlers", "false");
    configuration.put("saltus.deploy", deploy.getPath());
    configuration.put("saltus.models.deferred", Boolean.toString(flat));
    configuration.put("saltus.deploy.watch", Boolean.toString(lasting));
    if (flat) {
      // Flat bundles import and require nothing, so what the JDK offers need not be listed.
      configuration.put(Constants.FRAMEWORK_SYSTEMPACKAGES, "org.osgi.framework");
      configuration.put(Constants.FRAMEWORK_SYSTEMCAPABILITIES, "");
    }
    return configuration;
  }

  /** In order of name: Felix's own come before Saltus's. */
  private static List<File> jars(File folder) throws IOException {
    File[] files = folder.listFiles();
    if (files == null) {
      throw new IOException("there is no folder " + folder);
    }
    Arrays.sort(files);
    List<File> jars = new ArrayList<>();
    for (File file : files) {
      if (file.getName().endsWith(".jar")) {
        jars.add(file);
      }
    }
    return jars;
  }

  /** The locations from which Felix installs without copying. */
  private static List<String> inPlace(List<File> jars) {
    return jars.stream()
        .map(jar -> "reference:file:" + jar.getAbsolutePath().replace("%", "%25"))
        .toList();
  }

  @SuppressWarnings("unchecked")
  private static ToIntFunction<List<String>> entry(BundleContext context, String name)
      throws InvalidSyntaxException, BundleException {
    ServiceReference<?>[] references =
        context.getServiceReferences(ToIntFunction.class.getName(), "(saltus.entry=" + name + ")");
    Object entry = references == null ? null : context.getService(references[0]);
    if (entry == null) {
      throw new BundleException("its " + name + " bundle is missing");
    }
    return (ToIntFunction<List<String>>) entry;
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private static void endWith(ProcessHandle parent) {
    parent.onExit().thenRun(() -> System.exit(UNAVAILABLE));
  }
}
