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
import io.altpath.v1.Node;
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
    header = "See a daemon fail over, admit calls and explain itself, on a built-in network.",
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

      [class.mpls]
      cost = 'delay'
      objectives = ['cost']
      max_segments = 2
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

  /** The example network, with a node SID for each city. */
  private static Topology network() throws IOException {
    String json =
        Resources.toString(Resources.getResource(DemoCommand.class, "europe.json"), UTF_8);
    Topology.Builder network =
        TopologyFile.read(TextFile.of("europe.json", json), ReadOptions.NONE)
            .topology()
            .toBuilder();
    Node.LabelBlock srgb = Node.LabelBlock.newBuilder().setFirst(16_000).setSize(8000).build();
    for (int node = 0; node < network.getNodesCount(); node++) {
      network.getNodesBuilder(node).setSidIndex(node + 1).addSrgb(srgb);
    }
    return network.build();
  }

  /** The commands of the demo. The link that fails is taken from the daemon's answers. */
  private record Script(CommandLine demo, String address, DaemonClient client) {
    void run() {
      printComment("A daemon routes for Lisbon. Its traffic needs 8 Gb/s and at most 25 ms.");
      printComment("It ranks the paths, and adds backups for whatever they share.");
      runCommand("routes --to Vienna");

      String link = inUse().getLinks(2);
      printComment("So a router that sees a link fail gets a path at once, with no search.");
      runCommand("lookup --to Vienna --failed-link " + link);

      printComment("A call books its bandwidth. One that does not fit is told what would.");
      runCommand("reserve video --to Vienna --bandwidth 10G");
      runCommand("reserve bulk --to Vienna --bandwidth 60G");

      printComment("The link is really cut. The daemon logs it, moves the call, and can say why.");
      runCommand("link down " + link);
      runCommand("reservations");
      runCommand("explain --to Vienna");

      printComment(
          "A router that can push only two labels gets the best path that they can steer.");
      runCommand("lookup --to Vienna --class mpls");

      printComment("What would move if Madrid's router failed next? Asking changes nothing.");
      runCommand("impact --class default --failed-node Madrid");

      printComment("Next: 'altpath audit --topology FILE' finds your own network's weak points.");
    }

    private Path inUse() {
      LookupRequest request = LookupRequest.newBuilder().setTo("Vienna").build();
      return client.call(stub -> stub.lookup(request)).getPath();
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
