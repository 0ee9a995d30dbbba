package io.altpath.daemon.feed.measure;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.net.QueryProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Reads what each interface has sent, and what its queue has dropped. For one thread. */
final class InterfaceCounters implements AutoCloseable {
  /** sysfs would show the network namespace that it was mounted in, which need not be ours. */
  private static final Path DEVICES = Path.of("/proc/net/dev");

  private static final int SENT_BYTES_COLUMN = 8;
  private static final Splitter COLUMNS = Splitter.on(' ').omitEmptyStrings();

  /** A reading that a pause has interrupted belongs to no one moment. */
  private static final long MAX_READING_NS = TimeUnit.MILLISECONDS.toNanos(50);

  /**
   * An interface's root queueing discipline.
   *
   * @param setup differs once it has been replaced or set to another rate
   */
  record Qdisc(String setup, long drops, long backlogBytes) {
    static final Qdisc UNKNOWN = new Qdisc("", 0, 0);
  }

  record Reading(long timeNs, long bytes, long packets, Qdisc qdisc) {}

  private final QueryProcess tc =
      new QueryProcess("tc", "-statistics", "-json", "-force", "-batch", "-");

  /**
   * Returns a reading for each interface, by its name.
   *
   * @param problems hears why queues cannot be read
   */
  Map<String, Reading> read(Consumer<String> problems) throws IOException {
    Map<String, Qdisc> qdiscs = Map.of();
    try {
      qdiscs = tc.ask("qdisc show", InterfaceCounters::rootQdiscs);
    } catch (IOException e) {
      problems.accept("congestion goes unnoticed, as queues cannot be read: " + e.getMessage());
    }
    long beforeNs = System.nanoTime();
    String table = Files.readString(DEVICES, ISO_8859_1);
    if (System.nanoTime() - beforeNs > MAX_READING_NS) {
      beforeNs = System.nanoTime();
      table = Files.readString(DEVICES, ISO_8859_1);
    }
    return parse(table, qdiscs, beforeNs);
  }

  @Override
  public void close() {
    tc.close();
  }

  static Map<String, Reading> parse(String table, Map<String, Qdisc> qdiscs, long timeNs) {
    Map<String, Reading> readings = new HashMap<>();
    for (String line : table.lines().filter(each -> each.contains(":")).toList()) {
      String name = line.substring(0, line.indexOf(':')).strip();
      List<String> columns = COLUMNS.splitToList(line.substring(line.indexOf(':') + 1));
      readings.put(
          name,
          new Reading(
              timeNs,
              Long.parseUnsignedLong(columns.get(SENT_BYTES_COLUMN)),
              Long.parseUnsignedLong(columns.get(SENT_BYTES_COLUMN + 1)),
              qdiscs.getOrDefault(name, Qdisc.UNKNOWN)));
    }
    return readings;
  }

  static Map<String, Qdisc> rootQdiscs(JsonInput json) throws IOException {
    Map<String, Qdisc> roots = new HashMap<>();
    json.elements(
        () -> {
          Map<String, String> fields = new HashMap<>();
          Map<String, String> options = new HashMap<>();
          json.fields(
              name -> {
                if (name.equals("options") && json.isObject()) {
                  json.fields(option -> keepScalar(json, option, options));
                } else {
                  keepScalar(json, name, fields);
                }
              });
          if (fields.containsKey("root")) {
            roots.put(
                fields.get("dev"),
                new Qdisc(
                    fields.get("kind")
                        + " "
                        + fields.get("handle")
                        + " "
                        + options.get("rate")
                        + " "
                        + options.get("bandwidth"),
                    Long.parseLong(fields.getOrDefault("drops", "0")),
                    Long.parseLong(fields.getOrDefault("backlog", "0"))));
          }
        });
    return roots;
  }

  private static void keepScalar(JsonInput json, String name, Map<String, String> kept)
      throws IOException {
    if (json.isScalar()) {
      kept.put(name, json.scalar());
    } else {
      json.skip();
    }
  }
}
