package io.altpath.daemon.feed.frr;

import io.altpath.daemon.feed.FeedReport;
import io.altpath.daemon.feed.FeedSource;
import io.altpath.daemon.files.frr.TeDatabase;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.pairing.AdvertisedDirection;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the topology from ospfd or isisd. */
public final class FrrSource implements FeedSource {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final FrrSettings settings;
  private @Nullable Vty vty;
  private byte[] lastDatabase = {};
  private byte[] lastLinkStates = {};
  private FeedReport last = FeedReport.NONE;

  public FrrSource(FrrSettings settings) {
    this.settings = settings;
  }

  /** FRR's uptime goes by when it made its socket. */
  @Override
  public Duration connect() throws IOException {
    vty = new Vty(settings.socket(), TIMEOUT);
    Instant started = Files.getLastModifiedTime(settings.socket()).toInstant();
    Duration uptime = Duration.between(started, Instant.now());
    return uptime.isNegative() ? Duration.ZERO : uptime;
  }

  /** Asks FRR, and parses its answers unless they are the same as last time. */
  @Override
  public FeedReport read() throws IOException {
    Igp igp = settings.igp();
    byte[] database = ask(igp.showTeDatabase());
    byte[] linkStates = ask(igp.showLinkStates());
    if (!Arrays.equals(database, lastDatabase) || !Arrays.equals(linkStates, lastLinkStates)) {
      last = parse(database, linkStates);
      lastDatabase = database;
      lastLinkStates = linkStates;
    }
    return last;
  }

  @Override
  public void disconnect() throws IOException {
    lastDatabase = new byte[0];
    lastLinkStates = lastDatabase;
    last = FeedReport.NONE;
    Vty open = vty;
    vty = null;
    if (open != null) {
      open.close();
    }
  }

  private byte[] ask(String command) throws IOException {
    return Objects.requireNonNull(vty).ask(command);
  }

  private FeedReport parse(byte[] printed, byte[] linkStates) throws IOException {
    Igp igp = settings.igp();
    Warnings warnings = new Warnings();
    TeDatabase database = parseDatabase(igp.showTeDatabase(), printed, warnings);
    TextFile routedBy = TextFile.of(igp.showLinkStates(), linkStates);
    List<NodeRecord> routers;
    List<AdvertisedDirection> directions = database.directions();
    if (igp == Igp.OSPF) {
      RouterLsas lsas = RouterLsas.read(routedBy);
      routers = lsas.confirmRouters(database.vertices().values());
      directions = lsas.confirmDirections(directions, warnings);
    } else {
      routers = withoutPlaceholders(OverloadBits.read(routedBy).apply(database), database);
    }
    String localRouter = has(routers, last.localRouter()) ? last.localRouter() : askRouterId();
    return new FeedReport(
        routers, directions, has(routers, localRouter) ? localRouter : "", warnings.lines());
  }

  /** IS-IS lists a router that is starting before it has its id, as if it were another one. */
  private static List<NodeRecord> withoutPlaceholders(
      List<NodeRecord> routers, TeDatabase database) {
    Set<String> placeholders = new HashSet<>(database.vertices().keySet());
    database.directions().forEach(direction -> placeholders.remove(direction.near().router()));
    return routers.stream().filter(node -> !placeholders.contains(node.id())).toList();
  }

  private static boolean has(List<NodeRecord> routers, String id) {
    return routers.stream().anyMatch(node -> node.id().equals(id));
  }

  private String askRouterId() throws IOException {
    String command = settings.igp().showOwnVertex();
    return TeDatabase.readRouterId(TextFile.of(command, ask(command)));
  }

  private TeDatabase parseDatabase(String command, byte[] printed, Warnings warnings)
      throws IOException {
    TextFile file = TextFile.of(command, printed);
    if (!TeDatabase.isJson(file)) {
      throw new IOException("it keeps no TE database: is 'mpls-te on' configured?");
    }
    return TeDatabase.parse(
        file, settings.classType(), bad -> warnings.add("left out: " + bad.getMessage()));
  }
}
