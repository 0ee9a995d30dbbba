package io.altpath.daemon.output.kernel;

import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Our routes and rule in one address family of the kernel. For one thread. */
final class FamilyRoutes {
  private static final Pattern LISTED_ROUTE =
      Pattern.compile("(default|\\p{XDigit}*[.:][\\p{XDigit}.:/]+) (?:(?:.* )?metric (\\d+))?.*");

  /** The last try to install a route, and why the kernel refused it, if it did. */
  private record Attempt(KernelRoute route, @Nullable String refusal) {}

  private final KernelSettings table;
  private final AddressFamily family;
  private final IpCommands ip;
  private final Map<RouteKey, Attempt> attempts = new HashMap<>();

  /** How the kernel last listed each route that bears our protocol number. */
  private Map<RouteKey, String> listed = Map.of();

  private @Nullable String ruleRefusal;
  private boolean hasRule;

  FamilyRoutes(KernelSettings table, AddressFamily family, IpCommands ip) {
    this.table = table;
    this.family = family;
    this.ip = ip;
  }

  /** Notes what the kernel really has, so that what is missing, altered or refused is redone. */
  void audit() throws IOException {
    attempts.values().removeIf(attempt -> attempt.refusal != null);
    readBack(List.of());
    hasRule = false;
    ruleRefusal = null;
    for (String rule : ip.run("rule show" + table.scope()).lines()) {
      String priority = rule.split(":", 2)[0];
      if (priority.equals(Integer.toString(table.rulePriority()))) {
        hasRule = true;
      } else if (priority.matches("[0-9]+")) {
        ip.run("rule delete priority " + priority + table.scope());
      }
    }
  }

  /** Installs those of the routes that are of this family. */
  void install(Collection<KernelRoute> all) throws IOException {
    List<KernelRoute> routes =
        all.stream().filter(each -> each.slot().prefix().family() == family).toList();
    List<KernelRoute> due = routes.stream().filter(this::isDue).toList();
    if (!due.isEmpty()) {
      List<IpCommands.Result> replies = ip.run(due.stream().map(this::installation).toList());
      for (int i = 0; i < due.size(); i++) {
        IpCommands.Result reply = replies.get(i);
        attempts.put(due.get(i).slot(), new Attempt(due.get(i), refusal(reply)));
      }
      readBack(due.stream().map(KernelRoute::slot).toList());
    }
    if (!hasRule && ruleRefusal == null && !routes.isEmpty()) {
      IpCommands.Result reply = ip.run("rule add " + table.rule());
      hasRule = !reply.failed();
      ruleRefusal = hasRule ? null : "its rule: " + reply.reason();
    }
  }

  /** Removes the other routes, and those whose replacement was refused: they lead the wrong way. */
  void removeAllBut(Set<RouteKey> wanted, Predicate<RouteKey> spared) throws IOException {
    attempts.keySet().retainAll(wanted);
    List<String> commands = new ArrayList<>();
    for (RouteKey slot : listed.keySet()) {
      Attempt attempt = attempts.get(slot);
      if (attempt == null ? !spared.test(slot) : attempt.refusal != null) {
        commands.add("route delete " + slot + table.scope());
      }
    }
    if (!commands.isEmpty()) {
      ip.run(commands);
      readBack(List.of());
    }
  }

  void addRefusalsTo(Map<RouteKey, String> refusals) {
    attempts.forEach(
        (slot, attempt) -> {
          String refusal = attempt.refusal != null ? attempt.refusal : ruleRefusal;
          if (refusal != null) {
            refusals.put(slot, refusal);
          }
        });
  }

  void removeEverything() throws IOException {
    audit();
    removeAllBut(Set.of(), slot -> false);
    if (hasRule) {
      ip.run("rule delete " + table.rule());
    }
  }

  private boolean isDue(KernelRoute route) {
    Attempt attempt = attempts.get(route.slot());
    return attempt == null || !attempt.route.equals(route);
  }

  /** "replace" would overwrite another program's route, where "add" fails. */
  private String installation(KernelRoute route) {
    return (listed.containsKey(route.slot()) ? "route replace " : "route add ")
        + route
        + table.scope();
  }

  private static @Nullable String refusal(IpCommands.Result reply) {
    if (!reply.failed()) {
      return null;
    }
    return reply.reason().equals("File exists")
        ? "another program has a route for it in this table"
        : reply.reason();
  }

  private void readBack(List<RouteKey> justWritten) throws IOException {
    Map<RouteKey, String> before = new HashMap<>(listed);
    Map<RouteKey, String> now = new HashMap<>();
    IpCommands.Result reply = ip.run("route show" + table.scope());
    // A table that has never held a route does not exist, which some versions call an error.
    for (String line : reply.failed() ? List.<String>of() : reply.lines()) {
      Matcher route = LISTED_ROUTE.matcher(line);
      if (route.matches()) {
        String prefix = route.group(1).equals("default") ? family.everything : route.group(1);
        long metric = route.group(2) == null ? 0 : Long.parseLong(route.group(2));
        now.put(new RouteKey(Prefix.parse(prefix), metric), line.replace(" linkdown", ""));
      }
    }
    justWritten.forEach(slot -> before.put(slot, now.getOrDefault(slot, "")));
    attempts
        .values()
        .removeIf(
            attempt -> {
              RouteKey slot = attempt.route.slot();
              String line = now.get(slot);
              return attempt.refusal == null && (line == null || !line.equals(before.get(slot)));
            });
    listed = now;
  }
}
