package io.altpath.daemon.output.kernel;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One address family of a kernel, which answers as iproute2 does. */
final class FakeIp implements IpCommands {
  private static final Pattern CHANGE =
      Pattern.compile("(route|rule) (add|replace|delete) (.*) table (\\d+) protocol 200");

  /** As they are listed, and with their table. */
  final List<String> routes = new ArrayList<>();

  final List<String> rules = new ArrayList<>();
  final List<String> netconf = new ArrayList<>();
  final List<String> changes = new ArrayList<>();

  /** The kernel refuses commands that hold this text. */
  String refused = "no command";

  String refusal = "Nexthop has invalid gateway";
  boolean broken;

  @Override
  public Map<Integer, String> run(List<String> commands) throws IOException {
    requireWorking();
    Map<Integer, String> failures = new HashMap<>();
    for (int i = 0; i < commands.size(); i++) {
      Matcher change = CHANGE.matcher(commands.get(i));
      assertTrue(change.matches(), "not confined to our protocol: " + commands.get(i));
      changes.add(change.group(1) + " " + change.group(2) + " " + change.group(3));
      if (commands.get(i).contains(refused)) {
        failures.put(i, refusal);
      } else if (change.group(1).equals("rule")) {
        changeRule(change.group(2), change.group(3), change.group(4));
      } else if (!changeRoute(change.group(2), change.group(3), change.group(4))) {
        failures.put(i, "File exists");
      }
    }
    return failures;
  }

  @Override
  public void list(String command, Consumer<String> lines) throws IOException {
    requireWorking();
    switch (command) {
      case "rule show" -> rules.forEach(lines);
      case "netconf show" -> netconf.forEach(lines);
      case "route show table all protocol 200" ->
          routes.stream().filter(FakeIp::isOurs).forEach(lines);
      default -> {
        long table =
            Long.parseLong(command.replace("route show table ", "").replace("main", "254"));
        routes.stream().filter(line -> parse(line).key().table() == table).forEach(lines);
      }
    }
  }

  /** Returns the routes of protocol 200 in a table, as they were written. */
  Set<String> ours(long table) {
    return routes.stream()
        .filter(FakeIp::isOurs)
        .map(line -> parse(line).toKernelRoute())
        .filter(route -> route.key().table() == table)
        .map(KernelRoute::toString)
        .collect(Collectors.toSet());
  }

  static ListedRoute parse(String line) {
    return ListedRoute.parse(line, ListedRoute.MAIN_TABLE);
  }

  private static boolean isOurs(String line) {
    return parse(line).protocol() == 200;
  }

  private boolean changeRoute(String verb, String text, String table) {
    boolean ipv6 = text.replace("throw ", "").matches("[^ ]*:.*");
    String line =
        text.replace("throw ", "9 ").replaceFirst("segs (\\S+)", "segs 1 [ $1 ]").replace(',', ' ')
            + " table "
            + table
            + " proto 200"
            + (ipv6 && !text.contains("metric") ? " metric 1024" : "");
    RouteKey key = parse(line).key();
    if (verb.equals("add") && routes.stream().anyMatch(each -> parse(each).key().equals(key))) {
      return false;
    }
    routes.removeIf(
        each -> parse(each).key().equals(key) && (verb.equals("replace") || isOurs(each)));
    return verb.equals("delete") || routes.add(line);
  }

  private void changeRule(String verb, String text, String table) {
    String line =
        text.replaceFirst("priority (\\d+)", "$1: from all") + " lookup " + table + " proto 200";
    if (verb.equals("add")) {
      rules.add(line);
    } else {
      rules.remove(line);
    }
  }

  private void requireWorking() throws IOException {
    if (broken) {
      throw new IOException("ip ended");
    }
  }
}
