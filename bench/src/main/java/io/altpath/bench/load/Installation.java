package io.altpath.bench.load;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.altpath.daemon.files.topology.NativeJson;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The built daemon, laid out in a scratch directory as the package installs it, with its class
 * archives. The empty service gets the same JVM options, and a class archive of its own.
 */
final class Installation implements AutoCloseable {
  private final Path home = Files.createTempDirectory("altpath-load");
  private final Path launcher = home.resolve("bin/altpath");
  private final Path config = Files.createFile(home.resolve("altpath.toml"));
  private final String emptyArchive = "-XX:SharedArchiveFile=" + home.resolve("empty.jsa");
  private final List<String> java = new ArrayList<>();

  /** Installs from the checkout in the working directory. */
  Installation() throws IOException, InterruptedException {
    Files.createDirectory(launcher.getParent());
    run("cp", "bin/altpath", "packaging/archive-classes", home.resolve("bin").toString());
    run("cp", "-r", "daemon/target/altpath.jar", "daemon/target/lib", home.toString());
    run(launcher.resolveSibling("archive-classes").toString());
  }

  Path write(Topology topology) throws IOException {
    Path file = Files.createTempFile(home, "network", ".json");
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      NativeJson.write(topology, out);
    }
    return file;
  }

  /** Starts the daemon with its defaults, and a fresh state directory as the service has. */
  ServiceProcess startDaemon(Path topology, String source, int paths)
      throws IOException, InterruptedException {
    return serve(topology, "--source=" + source, "--paths=" + paths);
  }

  /** Likewise with a configuration. */
  ServiceProcess startDaemon(Path topology, String toml) throws IOException, InterruptedException {
    Files.writeString(config, toml);
    return serve(topology);
  }

  /** Sets the configuration that a daemon reads when it starts or reloads. */
  void configure(String toml) throws IOException {
    Files.writeString(config, toml);
  }

  /** Lets restored links serve at once, so that one failure after another stay single ones. */
  void endHoldDowns(ServiceProcess daemon) throws IOException, InterruptedException {
    configure("stability.hold_down = 0");
    run("sh", "-c", "kill -HUP " + daemon.pid());
  }

  /** Makes the empty service run as this daemon does, and give this answer. */
  void prepareEmpty(ServiceProcess daemon, LookupResponse answer)
      throws IOException, InterruptedException {
    Files.write(home.resolve("answer"), answer.toByteArray());
    java.addAll(daemon.javaCommand());
    java.removeIf(option -> option.startsWith("-XX:SharedArchiveFile"));
    Path classes = home.resolve("empty.classes");
    try (ServiceProcess training = startEmpty("-XX:DumpLoadedClassList=" + classes)) {
      training.blockingStub().lookup(LookupRequest.getDefaultInstance());
    }
    run(
        java.get(0),
        "-Xshare:dump",
        "-XX:SharedClassListFile=" + classes,
        emptyArchive,
        "-cp",
        System.getProperty("java.class.path"));
  }

  ServiceProcess startEmpty() throws IOException, InterruptedException {
    return startEmpty(emptyArchive);
  }

  @Override
  public void close() throws IOException {
    MoreFiles.deleteRecursively(home, RecursiveDeleteOption.ALLOW_INSECURE);
  }

  private ServiceProcess serve(Path topology, String... flags)
      throws IOException, InterruptedException {
    Path socket = home.resolve("daemon.sock");
    List<String> command =
        new ArrayList<>(
            List.of(
                launcher.toString(),
                "serve",
                "--config=" + config,
                "--topology=" + topology,
                "--state-dir=" + Files.createTempDirectory(home, "state"),
                "--listen=unix:" + socket));
    command.addAll(List.of(flags));
    return new ServiceProcess(command, socket);
  }

  private ServiceProcess startEmpty(String archiveOption) throws IOException, InterruptedException {
    Path socket = home.resolve("empty.sock");
    List<String> command = new ArrayList<>(java);
    command.addAll(
        List.of(
            archiveOption,
            "-cp",
            System.getProperty("java.class.path"),
            EmptyService.class.getName(),
            socket.toString(),
            home.resolve("answer").toString()));
    return new ServiceProcess(command, socket);
  }

  private void run(String... command) throws IOException, InterruptedException {
    Path log = home.resolve("install.log");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    if (builder.redirectOutput(log.toFile()).start().waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + Files.readString(log));
    }
  }
}
