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

  private final KernelSettings settings;
  private final AddressFamily family;
  private final IpCommands ip;
  private final Map<RouteKey, Attempt> attempts = new HashMap<>();

  /** How the kernel last listed each route that bears our protocol number. */
  private Map<RouteKey, String> listed = Map.of();

  private @Nullable String ruleRefusal;
  private boolean hasRule;

  FamilyRoutes(KernelSettings settings, AddressFamily family, IpCommands ip) {
    this.settings = settings;
    this.family = family;
    this.ip = ip;
  }

  /** Notes what the kernel really has, so that what is missing, altered or refused is redone. */
  void audit() throws IOException {
    attempts.values().removeIf(attempt -> attempt.refusal != null);
    refreshListing(List.of());
    hasRule = false;
    ruleRefusal = null;
    for (String rule : ip.run("rule show" + settings.scope()).lines()) {
      String priority = rule.split(":", 2)[0];
      if (priority.equals(Integer.toString(settings.rulePriority()))) {
        hasRule = true;
      } else if (priority.matches("[0-9]+")) {
        ip.run("rule delete priority " + priority + settings.scope());
      }
    }
  }

  /** Installs those of the routes that are of this family. */
  void install(Collection<KernelRoute> all) throws IOException {
    List<KernelRoute> routes =
        all.stream().filter(each -> each.key().prefix().family() == family).toList();
    List<KernelRoute> changed = routes.stream().filter(this::needsWrite).toList();
    if (!changed.isEmpty()) {
      List<IpCommands.Result> replies = ip.run(changed.stream().map(this::writeCommand).toList());
      for (int i = 0; i < changed.size(); i++) {
        IpCommands.Result reply = replies.get(i);
        attempts.put(changed.get(i).key(), new Attempt(changed.get(i), refusal(reply)));
      }
      refreshListing(changed.stream().map(KernelRoute::key).toList());
    }
    if (!hasRule && ruleRefusal == null && !routes.isEmpty()) {
      IpCommands.Result reply = ip.run("rule add " + settings.rule());
      hasRule = !reply.failed();
      ruleRefusal = hasRule ? null : "its rule: " + reply.reason();
    }
  }

  /** Removes the other routes, and those whose replacement was refused: they lead the wrong way. */
  void removeAllBut(Set<RouteKey> wanted, Predicate<RouteKey> retained) throws IOException {
    attempts.keySet().retainAll(wanted);
    List<String> commands = new ArrayList<>();
    for (RouteKey key : listed.keySet()) {
      Attempt attempt = attempts.get(key);
      if (attempt == null ? !retained.test(key) : attempt.refusal != null) {
        commands.add("route delete " + key + settings.scope());
      }
    }
    if (!commands.isEmpty()) {
      ip.run(commands);
      refreshListing(List.of());
    }
  }

  void addRefusalsTo(Map<RouteKey, String> refusals) {
    attempts.forEach(
        (key, attempt) -> {
          String refusal = attempt.refusal != null ? attempt.refusal : ruleRefusal;
          if (refusal != null) {
            refusals.put(key, refusal);
          }
        });
  }

  void removeAll() throws IOException {
    audit();
    removeAllBut(Set.of(), key -> false);
    if (hasRule) {
      ip.run("rule delete " + settings.rule());
    }
  }

  private boolean needsWrite(KernelRoute route) {
    Attempt attempt = attempts.get(route.key());
    return attempt == null || !attempt.route.equals(route);
  }

  /** "replace" would overwrite another program's route, where "add" fails. */
  private String writeCommand(KernelRoute route) {
    return (listed.containsKey(route.key()) ? "route replace " : "route add ")
        + route
        + settings.scope();
  }

  private static @Nullable String refusal(IpCommands.Result reply) {
    if (!reply.failed()) {
      return null;
    }
    return reply.reason().equals("File exists")
        ? "another program has a route for it in this table"
        : reply.reason();
  }

  private void refreshListing(List<RouteKey> justWritten) throws IOException {
    Map<RouteKey, String> before = new HashMap<>(listed);
    Map<RouteKey, String> now = new HashMap<>();
    IpCommands.Result reply = ip.run("route show" + settings.scope());
    // A table that has never held a route does not exist, which some versions call an error.
    for (String line : reply.failed() ? List.<String>of() : reply.lines()) {
      Matcher route = LISTED_ROUTE.matcher(line);
      if (route.matches()) {
        String prefix = route.group(1).equals("default") ? family.defaultRoute : route.group(1);
        long metric = route.group(2) == null ? 0 : Long.parseLong(route.group(2));
        now.put(new RouteKey(Prefix.parse(prefix), metric), line.replace(" linkdown", ""));
      }
    }
    justWritten.forEach(key -> before.put(key, now.getOrDefault(key, "")));
    attempts
        .values()
        .removeIf(
            attempt -> {
              RouteKey key = attempt.route.key();
              String line = now.get(key);
              return attempt.refusal == null && (line == null || !line.equals(before.get(key)));
            });
    listed = now;
  }
}
