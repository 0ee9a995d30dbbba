package io.altpath.daemon.feed.frr;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.Table;
import io.altpath.daemon.support.log.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Overrides {@code link-params} in FRR's running configuration, and puts back what was there. A
 * value that is not the one we left is someone's configuration. For one thread.
 */
public final class LinkParams implements AutoCloseable {
  public static final String DELAY = "delay";
  public static final String AVAILABLE = "ava-bw";

  private static final Duration PATIENCE = Duration.ofSeconds(2);
  private static final long RECHECK_NS = TimeUnit.SECONDS.toNanos(10);

  /** Stands for what FRR shows, until that has been read back. */
  private static final String UNSEEN = "?";

  private record Key(String device, String parameter) {}

  /**
   * The arguments of one parameter. They are empty where it is not set.
   *
   * @param shown how FRR prints what was sent
   */
  private record Replaced(String configured, String sent, String shown) {}

  private final Path zebra;
  private final Optional<Path> backup;
  private final Map<Key, Replaced> replaced = new HashMap<>();
  private Table<String, String, String> lastWanted = ImmutableTable.of();
  private List<String> problems = List.of();
  private long dueNs;
  private boolean hasRun;

  /** Takes zebra's socket, and a file in which what was configured outlasts a crash. */
  public LinkParams(Path zebra, Optional<Path> backup) {
    this.zebra = zebra;
    this.backup = backup;
    backup.filter(Files::exists).ifPresent(this::load);
  }

  /**
   * Sets these arguments, by interface and parameter, and restores all others. An interface with no
   * {@code link-params} is left alone. Returns what is wrong.
   */
  public List<String> set(Table<String, String, String> wanted, long nowNs) {
    if (hasRun && wanted.equals(lastWanted) && nowNs - dueNs < 0) {
      return problems;
    }
    hasRun = true;
    lastWanted = wanted;
    dueNs = nowNs + RECHECK_NS;
    problems = apply(wanted);
    return problems;
  }

  @Override
  public void close() {
    apply(ImmutableTable.of())
        .forEach(problem -> Log.warn("link-params are not restored: " + problem));
  }

  private List<String> apply(Table<String, String, String> wanted) {
    if (wanted.isEmpty() && replaced.isEmpty()) {
      return List.of();
    }
    List<String> found = new ArrayList<>();
    Path socket = zebra;
    try {
      socket = keeper();
      try (Vty vty = new Vty(socket, PATIENCE)) {
        apply(vty, wanted, found);
      }
    } catch (IOException e) {
      found.add(socket + ": " + e.getMessage());
    }
    return found;
  }

  private void apply(Vty vty, Table<String, String, String> wanted, List<String> found)
      throws IOException {
    vty.askText("enable");
    Map<Key, String> changes = changes(wanted, read(vty), found);
    if (changes.isEmpty()) {
      return;
    }
    save(found);
    changes.forEach((key, arguments) -> send(vty, key, arguments, found));
    Map<Key, String> after = read(vty);
    for (Key key : changes.keySet()) {
      String shown = after.getOrDefault(key, "");
      replaced.computeIfPresent(
          key,
          (same, old) ->
              !wanted.contains(key.device, key.parameter) && shown.equals(old.configured)
                  ? null
                  : new Replaced(old.configured, old.sent, shown));
    }
    save(found);
  }

  /**
   * Returns the socket of the daemon that keeps the interfaces' configuration. FRR 9 has mgmtd, but
   * only since FRR 10 is that the one.
   */
  private Path keeper() throws IOException {
    Path mgmtd = zebra.resolveSibling("mgmtd.vty");
    if (!Files.exists(mgmtd)) {
      return zebra;
    }
    try (Vty vty = new Vty(zebra, PATIENCE)) {
      vty.askText("enable");
      return read(vty).isEmpty() ? mgmtd : zebra;
    }
  }

  /** Returns the arguments to send, and notes what they replace. */
  private Map<Key, String> changes(
      Table<String, String, String> wanted, Map<Key, String> running, List<String> found) {
    // With a value unseen, the last exchange broke off, and whatever runs may be ours.
    replaced
        .entrySet()
        .removeIf(
            each ->
                !running.containsKey(each.getKey())
                    || !(each.getValue().shown.equals(UNSEEN)
                        || each.getValue().shown.equals(running.get(each.getKey()))));
    Map<Key, String> changes = new HashMap<>();
    replaced.forEach((key, old) -> changes.put(key, old.configured));
    Map<Key, String> all = new HashMap<>();
    wanted
        .rowMap()
        .forEach(
            (device, row) ->
                row.forEach(
                    (parameter, arguments) -> all.put(new Key(device, parameter), arguments)));
    for (Map.Entry<Key, String> cell : all.entrySet()) {
      Key key = cell.getKey();
      Replaced old = replaced.get(key);
      String present = running.get(key);
      if (present == null) {
        found.add("interface " + key.device + " has no link-params");
      } else if (old != null && old.sent.equals(cell.getValue()) && !old.shown.equals(UNSEEN)) {
        changes.remove(key);
      } else {
        replaced.put(
            key, new Replaced(old == null ? present : old.configured, cell.getValue(), UNSEEN));
        changes.put(key, cell.getValue());
      }
    }
    return changes;
  }

  private void send(Vty vty, Key key, String arguments, List<String> found) {
    try {
      try {
        vty.askText("configure terminal");
        vty.askText("interface " + key.device);
        vty.askText("link-params");
        // A bare delay is refused outside the range that was last given.
        if (arguments.isEmpty() || (key.parameter.equals(DELAY) && !arguments.contains("min"))) {
          vty.askText("no " + key.parameter);
        }
        if (!arguments.isEmpty()) {
          vty.askText(key.parameter + " " + arguments);
        }
      } finally {
        vty.askText("end");
      }
    } catch (IOException e) {
      found.add("interface " + key.device + ": " + e.getMessage());
      replaced.computeIfPresent(key, (same, old) -> new Replaced(old.configured, "", old.shown));
    }
  }

  /** Returns both parameters of each interface that has {@code link-params}. */
  private static Map<Key, String> read(Vty vty) throws IOException {
    Map<Key, String> running = new HashMap<>();
    String device = "";
    for (String line : vty.askText("write terminal").text().lines().toList()) {
      List<String> words = Splitter.on(' ').omitEmptyStrings().limit(2).splitToList(line);
      if (!line.startsWith(" ")) {
        device = line.startsWith("interface ") ? words.get(1) : "";
      } else if (words.equals(List.of("link-params"))) {
        running.put(new Key(device, DELAY), "");
        running.put(new Key(device, AVAILABLE), "");
      } else if (words.size() == 2) {
        running.replace(new Key(device, words.get(0)), words.get(1).strip());
      }
    }
    return running;
  }

  private void load(Path file) {
    try {
      for (String line : Files.readAllLines(file)) {
        List<String> cells = Splitter.on('\t').splitToList(line);
        if (cells.size() == 4 && Set.of(DELAY, AVAILABLE).contains(cells.get(1))) {
          replaced.put(
              new Key(cells.get(0), cells.get(1)), new Replaced(cells.get(2), "", cells.get(3)));
        }
      }
    } catch (IOException e) {
      Log.warn(
          file
              + " cannot be read, so the link-params that run count as configured: "
              + e.getMessage());
    }
  }

  private void save(List<String> found) {
    if (backup.isEmpty()) {
      return;
    }
    Path file = backup.get();
    List<String> lines = new ArrayList<>();
    replaced.forEach(
        (key, each) ->
            lines.add(String.join("\t", key.device, key.parameter, each.configured, each.shown)));
    try {
      if (lines.isEmpty()) {
        Files.deleteIfExists(file);
      } else {
        Files.move(
            Files.write(Path.of(file + ".new"), lines), file, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      found.add(file + " cannot be written: " + e.getMessage());
    }
  }
}
