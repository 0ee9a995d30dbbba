package io.altpath.daemon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ObjectArrays;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.io.Resources;
import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.Daemon;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.Path;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    header = "See a daemon fail over, on a built-in network.",
    description =
        "Starts a daemon on a private socket, runs the commands that it shows, and exits. It"
            + " touches no other daemon and no route of this machine.")
final class DemoCommand implements Callable<Integer> {
  private static final String CONFIGURATION =
      """
      listen = 'unix:%s'
      sources = ['Lisbon']

      [class.default]
      cost = 'delay'
      bandwidth_mbps = 8000
      max_delay_ms = 25
      paths = 2
      thresholds.cost = [16, 20]
      """;

  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    java.nio.file.Path directory = Files.createTempDirectory("altpath-demo");
    String toml = CONFIGURATION.formatted(directory.resolve("socket"));
    try (Daemon daemon = Daemon.start(Configuration.of(network(), toml));
        DaemonClient client = new DaemonClient(daemon.address(), null, null)) {
      new Script(spec.commandLine(), daemon.address().toString(), client).run();
    } finally {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    return ExitStatus.DONE;
  }

  private static Topology network() throws IOException {
    String json =
        Resources.toString(Resources.getResource(DemoCommand.class, "europe.json"), UTF_8);
    return TopologyFile.read(TextFile.of("europe.json", json), ReadOptions.NONE).topology();
  }

  /** The commands of the demo. What fails is taken from the daemon's answers. */
  private record Script(CommandLine demo, String address, DaemonClient client) {
    void run() {
      printComment("A daemon now routes for Lisbon, in a network of European cities.");
      printComment(
          "Its traffic needs 8 Gb/s and at most 25 ms. These paths are ready before any failure:");
      runCommand("routes --to Vienna");
      runCommand("lookup --to Vienna");

      printComment(
          "A router that sees a failure first can name it, and gets a path that was ready.");
      runCommand("lookup --to Vienna --failed-node " + nextHop());

      printComment("A fibre on the first path is cut. The very next lookup avoids it.");
      runCommand("link down " + inUse().getLinks(2));
      runCommand("lookup --to Vienna");

      printComment("A link of the new path fills up. Too little room counts as a failure.");
      runCommand("link set " + inUse().getLinks(0) + " --available 500");
      runCommand("lookup --to Vienna");

      printComment("Lisbon's next hop dies. When no path is left, the answer says what would do.");
      runCommand("node down " + nextHop());
      runCommand("lookup --to Vienna");

      printComment(
          "Next: 'altpath routes --topology FILE --from NODE' ranks your own network's paths.");
    }

    private Path inUse() {
      LookupRequest request = LookupRequest.newBuilder().setTo("Vienna").build();
      return client.call(stub -> stub.lookup(request)).getPath();
    }

    private String nextHop() {
      return client.nodeNames().label(inUse().getNodes(1));
    }

    private void printComment(String text) {
      demo.getOut().println("# " + text);
    }

    private void runCommand(String command) {
      demo.getOut().println("$ altpath " + command);
      String[] toDaemon = {"--server=" + address, "--timeout=1m"};
      String[] args = ObjectArrays.concat(command.split(" ", -1), toDaemon, String.class);
      CommandLine top = Commands.treeFor(args).setOut(demo.getOut()).setErr(demo.getErr());
      new CommandLine.RunLast().execute(top.parseArgs(args));
      demo.getOut().println();
      demo.getOut().flush();
    }
  }
}
