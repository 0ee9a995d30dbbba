package io.altpath.daemon.output.kernel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One family of table 200, which answers as iproute2 does. */
public final class FakeIp implements IpCommands {
  private static final String SCOPE = " table 200 protocol 200";
  private static final String STANDBY = " metric 2048";

  /** What follows each prefix, for routes of protocol 200 and the default metric. */
  public final Map<String, String> ours = new TreeMap<>();

  public final Map<String, String> standbys = new TreeMap<>();
  final Set<String> foreign = new TreeSet<>();
  final Set<String> rulePriorities = new TreeSet<>();
  public final List<String> changes = new ArrayList<>();
  public @Nullable String refusal;
  boolean broken;

  @Override
  public List<Result> run(List<String> commands) throws IOException {
    if (broken) {
      throw new IOException("ip ended");
    }
    return commands.stream().map(this::reply).toList();
  }

  private Result reply(String command) {
    if (!command.contains(SCOPE)) {
      throw new AssertionError("not confined to our table and protocol: " + command);
    }
    String[] words = (command.replace(SCOPE, "").replace(STANDBY, "") + " ").split(" ", 4);
    Map<String, String> routes = command.contains(STANDBY) ? standbys : ours;
    if (words[1].equals("show")) {
      return new Result(
          false,
          words[0].equals("rule")
              ? rulePriorities.stream().map(each -> each + ":\tfrom all lookup 200").toList()
              : Stream.concat(listing(ours, ""), listing(standbys, STANDBY)).toList());
    }
    changes.add(words[0] + " " + words[1] + " " + words[2]);
    switch (words[0] + " " + words[1]) {
      case "rule add" -> rulePriorities.add(words[3].strip());
      case "rule delete" -> rulePriorities.remove(words[3].strip());
      case "route delete" -> routes.remove(words[2]);
      default -> {
        boolean exists = foreign.contains(words[2]) || routes.containsKey(words[2]);
        if (refusal != null || (exists && words[1].equals("add"))) {
          return new Result(
              true, List.of(refusal != null ? refusal : "RTNETLINK answers: File exists"));
        }
        foreign.remove(words[2]);
        routes.put(words[2], words[3].strip());
      }
    }
    return new Result(false, List.of());
  }

  private static Stream<String> listing(Map<String, String> routes, String metric) {
    return routes.keySet().stream()
        .map(
            prefix ->
                prefix.replaceFirst(".*/0$", "default").replaceFirst("/(32|128)$", "")
                    + " "
                    + routes.get(prefix)
                    + (metric.isEmpty() && prefix.contains(":") ? " metric 1024" : metric));
  }
}
