package io.altpath.bench.load;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.common.math.Quantiles;
import com.google.common.net.InetAddresses;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.LspStatus;
import io.altpath.v1.PeersRequest;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

/**
 * Times how soon the delegated paths of a failed link have their updates, beside the time that the
 * same bytes take over loopback with no work. Run it from a built checkout.
 */
public final class PceLoad {
  private static final int NODES = 3000;
  private static final int LINKS = 12_000;
  private static final int PATHS = 10_000;
  private static final int FAILURES = 4;
  private static final int FIRST_ADDRESS = 10 << 24 | 1;

  /** TE metric and delay. */
  private static final int[] METRIC_TYPES = {2, 12};

  private static final String ROW = "%9s %9s %8s %9s %9s %9s %9s %9s %9s%n";

  /** Makes a link fail, and does not wait. */
  @FunctionalInterface
  private interface Failure {
    void of(String link) throws IOException;
  }

  private final ServiceProcess daemon;
  private final Pccs pccs;
  private final List<LspStatus> paths = new ArrayList<>();

  private PceLoad(ServiceProcess daemon, Pccs pccs) {
    this.daemon = daemon;
    this.pccs = pccs;
  }

  /** Takes the numbers of head ends to try. */
  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    System.out.printf(
        ROW,
        "HEAD ENDS",
        "SET-UP s",
        "LINK",
        "MOVED",
        "FIRST ms",
        "MEDIAN ms",
        "WORST ms",
        "EMPTY ms",
        "TARGET");
    try (Installation installation = new Installation()) {
      for (String argument : args.length == 0 ? new String[] {"100"} : args) {
        int headEnds = Integer.parseInt(argument);
        StringBuilder toml = new StringBuilder("[pcep]\nlisten = '127.0.0.1:0'\n");
        for (int i = 0; i < headEnds; i++) {
          toml.append("peer.r%d.address = '%s'%n".formatted(i, Pccs.address(i)));
        }
        runWithFeed(installation, toml.toString(), headEnds);
        runWithApi(installation, toml.toString(), headEnds);
      }
    }
  }

  private static void runWithFeed(Installation installation, String toml, int headEnds)
      throws Exception {
    SpeakerStream speaker = new SpeakerStream(NODES, LINKS);
    try (ServerSocket listener = BgpLsLoad.listen();
        ServiceProcess daemon =
            installation.startDaemon(
                installation.write(Topology.getDefaultInstance()),
                toml + SpeakerStream.toml(listener.getLocalPort()));
        Socket session = listener.accept()) {
      session.setTcpNoDelay(true);
      OutputStream out = session.getOutputStream();
      out.write(SpeakerStream.opening());
      out.write(speaker.dump());
      while (daemon.blockingStub().status(StatusRequest.getDefaultInstance()).getLinks() < LINKS) {
        Thread.sleep(200);
      }
      try (Pccs pccs = new Pccs(headEnds, port(daemon))) {
        PceLoad load = new PceLoad(daemon, pccs);
        load.fail(
            headEnds,
            load.delegate(headEnds),
            "withdrawn",
            link -> out.write(speaker.withdrawal(SpeakerStream.linkOf(link))));
      }
    }
  }

  private static void runWithApi(Installation installation, String toml, int headEnds)
      throws Exception {
    try (ServiceProcess daemon = installation.startDaemon(installation.write(network()), toml);
        Pccs pccs = new Pccs(headEnds, port(daemon))) {
      PceLoad load = new PceLoad(daemon, pccs);
      String setUp = load.delegate(headEnds);
      load.fail(
          headEnds,
          setUp,
          "removed",
          link -> load.send(UpdateRequest.newBuilder().addRemoveLinks(link)));
      load.fail(
          headEnds,
          setUp,
          "down",
          link ->
              load.send(
                  UpdateRequest.newBuilder()
                      .addLinkChanges(LinkChange.newBuilder().setId(link).setDown(true))));
    }
  }

  /** Does not wait for the answer. If it is refused, no path moves, which ends the run. */
  private void send(UpdateRequest.Builder update) {
    CompletableFuture<Object> applied = new CompletableFuture<>();
    daemon.stub().update(update.build(), new Replies<>(applied, applied::complete));
  }

  /** Delegates all paths, and returns the seconds that they take to settle. */
  private String delegate(int headEnds) throws Exception {
    long startNs = System.nanoTime();
    Random random = new Random(1);
    for (int i = 0; i < PATHS; i++) {
      int from = i % headEnds;
      int to = headEnds + random.nextInt(NODES - headEnds);
      pccs.delegate(
          from,
          FIRST_ADDRESS + from,
          FIRST_ADDRESS + to,
          METRIC_TYPES[random.nextInt(2)],
          1000 * random.nextInt(3));
    }
    settle();
    return "%.1f".formatted((System.nanoTime() - startNs) / 1e9);
  }

  /** Fails the busiest link several times over, and prints a row. */
  private void fail(int headEnds, String setUp, String how, Failure failure) throws Exception {
    List<Double> timesMs = new ArrayList<>();
    List<Double> emptyMs = new ArrayList<>();
    List<Integer> moved = new ArrayList<>();
    for (int i = 0; i < FAILURES; i++) {
      Multiset<String> users = HashMultiset.create();
      paths.forEach(path -> users.addAll(path.getLinksList()));
      String busiest = Multisets.copyHighestCountFirst(users).iterator().next();
      long failedNs = System.nanoTime();
      failure.of(busiest);
      Pccs.Reading reading = pccs.readUpdates(users.count(busiest));
      timesMs.add((reading.endNs() - failedNs) / 1e6);
      moved.add(users.count(busiest));
      settle();
      emptyMs.add(emptyMs(reading.bytes()));
      if (paths.stream().anyMatch(path -> path.getLinksList().contains(busiest))) {
        throw new IllegalStateException("a path still crosses " + busiest);
      }
    }
    System.out.printf(
        ROW,
        headEnds,
        setUp,
        how,
        Collections.min(moved) + "-" + Collections.max(moved),
        "%.1f".formatted(timesMs.get(0)),
        "%.1f".formatted(Quantiles.median().compute(timesMs)),
        "%.1f".formatted(Collections.max(timesMs)),
        "%.2f".formatted(Quantiles.median().compute(emptyMs)),
        "50 ms");
  }

  /** Answers updates until every path is installed with its backups, and lists the paths. */
  private void settle() throws IOException, InterruptedException {
    while (true) {
      Thread.sleep(500);
      pccs.answer();
      int installed =
          daemon.blockingStub().status(StatusRequest.getDefaultInstance()).getPeersList().stream()
              .mapToInt(
                  peer ->
                      peer.getPathsOrDefault("installed", 0) + peer.getPathsOrDefault("no-path", 0))
              .sum();
      if (installed == PATHS) {
        paths.clear();
        daemon
            .blockingStub()
            .peers(PeersRequest.getDefaultInstance())
            .forEachRemaining(part -> paths.addAll(part.getPathsList()));
        if (paths.stream().filter(path -> path.getLinksCount() > 0).count() < PATHS * 9 / 10) {
          throw new IllegalStateException("too many paths are lacking for the figures to count");
        } else if (paths.stream().noneMatch(LspStatus::getSearching)) {
          return;
        }
      }
    }
  }

  /** Times one byte to a thread that waits on loopback, and so many bytes back. */
  private static double emptyMs(int bytes) throws IOException, InterruptedException {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(listener.getInetAddress(), listener.getLocalPort());
        Socket server = listener.accept()) {
      byte[] answer = new byte[bytes];
      CompletableFuture<Void> served =
          CompletableFuture.runAsync(
              () -> {
                try {
                  server.getInputStream().read();
                  server.getOutputStream().write(answer);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
      Thread.sleep(50);
      long startNs = System.nanoTime();
      client.getOutputStream().write(0);
      client.getInputStream().skipNBytes(bytes);
      double ms = (System.nanoTime() - startNs) / 1e6;
      served.join();
      return ms;
    }
  }

  /** The generated network, with an address and a SID for each node, and labels and metrics. */
  private static Topology network() {
    Topology.Builder topology =
        TopologyMessages.resolve(NetworkGenerator.generate(NODES, 1), new Warnings()).toBuilder();
    for (int i = 0; i < NODES; i++) {
      topology
          .getNodesBuilder(i)
          .addPrefixes(InetAddresses.fromInteger(FIRST_ADDRESS + i).getHostAddress() + "/32")
          .setSidIndex(i)
          .addSrgbBuilder()
          .setFirst(16_000)
          .setSize(8000);
    }
    Random random = new Random(1);
    int label = 100_000;
    for (Link.Builder link : topology.getLinksBuilderList()) {
      link.setMetric(1 + random.nextInt(100)).setIgpMetric(1 + random.nextInt(100));
      link.setLabel(label++).getReverseBuilder().setLabel(label++);
    }
    return topology.build();
  }

  private static int port(ServiceProcess daemon) {
    return daemon.blockingStub().status(StatusRequest.getDefaultInstance()).getPartsList().stream()
        .filter(part -> part.getName().equals("pcep"))
        .mapToInt(part -> Integer.parseInt(part.getSummary().replaceAll(".*:(\\d+);.*", "$1")))
        .findAny()
        .orElseThrow();
  }
}
