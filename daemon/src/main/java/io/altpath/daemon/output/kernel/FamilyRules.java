package io.altpath.daemon.output.kernel;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Sets;
import com.google.common.primitives.Longs;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Prefix;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rules that lead packets to our tables, in one address family. Each bears this run's token as
 * an interface group to suppress, which no interface has. The kernel compares it when a rule is
 * deleted, so the guard of an earlier run cannot delete this run's. For one thread.
 */
final class FamilyRules {
  /**
   * A rule of our protocol.
   *
   * @param to the only destinations that it applies to, or null
   * @param markMask zero if it applies whatever the firewall mark
   * @param token empty in a rule of release 1.0.0
   */
  private record Rule(
      long priority, @Nullable Prefix to, long mark, long markMask, long table, String token) {
    @Override
    public String toString() {
      return "priority "
          + priority
          + (to == null ? "" : " to " + to)
          + (markMask == 0 ? "" : " fwmark " + mark + "/" + markMask)
          + (token.isEmpty() ? "" : " suppress_ifgroup " + token);
    }
  }

  private final KernelSettings settings;
  private final long markMask;
  private final String token;
  private final AddressFamily family;
  private final IpCommands ip;

  /** In the kernel's order. */
  private final Set<Rule> installed = new LinkedHashSet<>();

  private final Map<Long, String> refusalsByTable = new HashMap<>();

  FamilyRules(ForwardingSettings forwarding, int token, AddressFamily family, IpCommands ip) {
    this.settings = forwarding.kernel();
    this.markMask = forwarding.usesDscp() ? settings.markMask() : 0;
    this.token = Integer.toString(token);
    this.family = family;
    this.ip = ip;
  }

  void audit() throws IOException {
    installed.clear();
    refusalsByTable.clear();
    ip.list("rule show", this::note);
  }

  @Nullable String refusal(long table) {
    return refusalsByTable.get(table);
  }

  /**
   * Keeps just the rules that these routes need, and returns whether the kernel took them all.
   *
   * @param sharedTables get a rule for each prefix, so that other programs' routes in them draw no
   *     other traffic
   */
  boolean reconcile(Collection<KernelRoute> routes, Set<Long> sharedTables) throws IOException {
    Set<Rule> wanted = new LinkedHashSet<>();
    for (KernelRoute route : routes) {
      Prefix prefix = route.key().prefix();
      long table = route.key().table();
      if (prefix.family() == family && !route.isException()) {
        Prefix to = sharedTables.contains(table) && prefix.length() > 0 ? prefix : null;
        wanted.add(
            new Rule(settings.rulePriority(), to, settings.mark(table), markMask, table, token));
      }
    }
    List<Rule> missing = List.copyOf(Sets.difference(wanted, installed));
    Map<Integer, String> failures = ip.run(commands("add", missing));
    for (int i = 0; i < missing.size(); i++) {
      if (failures.containsKey(i)) {
        refusalsByTable.put(missing.get(i).table, "its rule: " + failures.get(i));
      } else {
        installed.add(missing.get(i));
      }
    }
    remove(List.copyOf(Sets.difference(installed, wanted)));
    return failures.isEmpty();
  }

  void removeAll() throws IOException {
    remove(List.copyOf(installed));
  }

  private void remove(List<Rule> rules) throws IOException {
    ip.run(commands("delete", rules));
    rules.forEach(installed::remove);
  }

  private List<String> commands(String verb, List<Rule> rules) {
    return rules.stream()
        .map(rule -> "rule " + verb + " " + rule + settings.scope(rule.table))
        .toList();
  }

  private void note(String line) {
    List<String> words = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings().splitToList(line);
    Long table = Longs.tryParse(after("lookup", words));
    if (table == null
        || !settings.ownsTable(table)
        || !after("proto", words).equals(Integer.toString(settings.protocol()))) {
      return;
    }
    String to = after("to", words);
    List<Long> mark =
        Splitter.on('/')
            .omitEmptyStrings()
            .splitToStream(after("fwmark", words))
            .map(Long::decode)
            .toList();
    installed.add(
        new Rule(
            Long.parseLong(line.substring(0, line.indexOf(':'))),
            to.isEmpty() ? null : Prefix.parse(to),
            mark.size() == 2 ? mark.get(0) : 0,
            mark.size() == 2 ? mark.get(1) : 0,
            table,
            after("suppress_ifgroup", words)));
  }

  private static String after(String keyword, List<String> words) {
    int index = words.indexOf(keyword) + 1;
    return index == 0 || index == words.size() ? "" : words.get(index);
  }
}
