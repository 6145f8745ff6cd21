package org.saltus.launcher;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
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
    new WarmUp().start();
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
      status = run(new ArrayList<>(List.of(args)));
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

  private static int run(List<String> words)
      throws IOException, BundleException, InvalidSyntaxException {
    String deploy = takeDeployFolder(words);
    if (deploy != null && !new File(deploy).isDirectory()) {
      System.err.println("--deploy needs a folder that exists, and '" + deploy + "' is not one.");
      return USAGE;
    }
    boolean console = words.isEmpty() || words.get(0).equals("run");
    Framework felix =
        new FrameworkFactory()
            .newFramework(configuration(deploy, console || words.get(0).equals("--pipe")));
    // A program that has been killed cannot close the pipe's input in the middle of a command.
    Optional.ofNullable(Long.getLong("saltus.parent"))
        .flatMap(ProcessHandle::of)
        .ifPresent(Main::endWith);
    felix.start();
    BundleContext context = felix.getBundleContext();
    File home = new File(System.getProperty("saltus.home", "."), "bundles");
    List<Bundle> bundles = install(context, new File(home, "core"));
    if (console) {
      bundles.addAll(install(context, new File(home, "console")));
    }
    // Resolving all at once is much faster than resolving each as it starts.
    felix.adapt(FrameworkWiring.class).resolveBundles(bundles);
    for (Bundle bundle : bundles) {
      // One command needs only the packages of Gogo.
      if (console || !"org.apache.felix.gogo.runtime".equals(bundle.getSymbolicName())) {
        bundle.start(Bundle.START_TRANSIENT);
      }
    }
    ToIntFunction<List<String>> entry = entry(context, console ? "console" : "command");
    return console ? entry.applyAsInt(words) : Cancellation.run(() -> entry.applyAsInt(words));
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

  private static Map<String, String> configuration(@Nullable String deploy, boolean lasting)
      throws IOException {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    Map<String, String> configuration = new HashMap<>();
    configuration.put(Constants.FRAMEWORK_STORAGE, Cache.create(!lasting).getPath());
    configuration.put("felix.cache.locking", "false");
    configuration.put("felix.resolver.parallelism", "1");
    // Felix's URL handlers reach into the JDK, which newer ones warn about.
    configuration.put("felix.service.urlhandlers", "false");
    configuration.put(
        "saltus.deploy", deploy != null ? deploy : Path.of(home, ".saltus", "deploy").toString());
    configuration.put("saltus.deploy.watch", Boolean.toString(lasting));
    return configuration;
  }

  /** Installs in place, without copying, in order of name: Felix's own come before Saltus's. */
  private static List<Bundle> install(BundleContext context, File folder)
      throws IOException, BundleException {
    File[] jars = folder.listFiles();
    if (jars == null) {
      throw new IOException("there is no folder " + folder);
    }
    Arrays.sort(jars);
    List<Bundle> bundles = new ArrayList<>();
    for (File jar : jars) {
      if (jar.getName().endsWith(".jar")) {
        bundles.add(
            context.installBundle("reference:file:" + jar.getAbsolutePath().replace("%", "%25")));
      }
    }
    return bundles;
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
