package io.altpath.daemon.feed.frr;

import io.altpath.daemon.files.frr.TeDatabase;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the topology from one run of ospfd or isisd. For one thread. */
final class FrrConnection implements Closeable {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final FrrSettings settings;
  private final Vty vty;
  private byte[] lastDatabase = {};
  private byte[] lastLinkStates = {};
  private FrrReading last = FrrReading.NONE;

  FrrConnection(FrrSettings settings) throws IOException {
    this.settings = settings;
    this.vty = new Vty(settings.socket(), TIMEOUT);
  }

  /** How long FRR has run, going by when it made its socket. */
  Duration uptime() throws IOException {
    Instant started = Files.getLastModifiedTime(settings.socket()).toInstant();
    Duration uptime = Duration.between(started, Instant.now());
    return uptime.isNegative() ? Duration.ZERO : uptime;
  }

  /** Asks FRR, and parses its answers unless they are the same as last time. */
  FrrReading read() throws IOException {
    Igp igp = settings.igp();
    byte[] database = vty.ask(igp.showTeDatabase());
    byte[] linkStates = vty.ask(igp.showLinkStates());
    if (!Arrays.equals(database, lastDatabase) || !Arrays.equals(linkStates, lastLinkStates)) {
      last = parse(database, linkStates);
      lastDatabase = database;
      lastLinkStates = linkStates;
    }
    return last;
  }

  @Override
  public void close() throws IOException {
    vty.close();
  }

  private FrrReading parse(byte[] printed, byte[] linkStates) throws IOException {
    Igp igp = settings.igp();
    Warnings warnings = new Warnings();
    TeDatabase database = parseDatabase(igp.showTeDatabase(), printed, warnings);
    TextFile routedBy = TextFile.of(igp.showLinkStates(), linkStates);
    Topology confirmed = igp.confirm(database.topology(warnings), database, routedBy, warnings);
    Topology resolved =
        TopologyMessages.resolve(withoutPlaceholders(confirmed, database), warnings);
    settings.mapping().warnOfUnused(resolved, warnings);
    String routerId = has(resolved, last.routerId()) ? last.routerId() : askRouterId();
    return new FrrReading(resolved, has(resolved, routerId) ? routerId : "", warnings.lines());
  }

  /** IS-IS lists a router that is starting before it has its id, as if it were another one. */
  private static Topology withoutPlaceholders(Topology topology, TeDatabase database) {
    Set<String> placeholders = new HashSet<>(database.vertices().keySet());
    for (Link link : topology.getLinksList()) {
      placeholders.remove(link.getFrom());
      placeholders.remove(link.getTo());
    }
    List<Node> routers =
        topology.getNodesList().stream()
            .filter(node -> !placeholders.contains(node.getId()))
            .toList();
    return topology.toBuilder().clearNodes().addAllNodes(routers).build();
  }

  private static boolean has(Topology topology, String id) {
    return topology.getNodesList().stream().anyMatch(node -> node.getId().equals(id));
  }

  private String askRouterId() throws IOException {
    String command = settings.igp().showOwnVertex();
    return TeDatabase.readRouterId(TextFile.of(command, vty.ask(command)));
  }

  private TeDatabase parseDatabase(String command, byte[] printed, Warnings warnings)
      throws IOException {
    TextFile file = TextFile.of(command, printed);
    if (!TeDatabase.isJson(file)) {
      throw new IOException("it keeps no TE database: is 'mpls-te on' configured?");
    }
    return TeDatabase.parse(
        file, settings.mapping(), bad -> warnings.add("left out: " + bad.getMessage()));
  }
}
