package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Nftables;
import io.altpath.daemon.support.net.Prefix;
import java.io.IOException;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * An nftables table that gives the packets of each policy with code points a firewall mark for as
 * long as they are being routed. Rules select on that, because before Linux 6.12 an IPv4 rule sees
 * only three bits of a code point. A thread restores the table if a firewall flushes it.
 */
final class DscpMarker implements AutoCloseable {

  /** After NAT and after the chains that set code points. */
  private static final int MARKING_PRIORITY = 500;

  /** Before any chain that might read the mark. */
  private static final int CLEARING_PRIORITY = -500;

  private final AgentThread thread = new AgentThread("dscp", this::work);
  private final String name;
  private final String ruleset;
  private String listing = "";
  private volatile String problem = "";

  /** Installs the table, or refuses. */
  DscpMarker(ForwardingSettings settings) {
    name = name(settings.kernel());
    ruleset = ruleset(settings);
    try {
      install();
    } catch (IOException e) {
      throw new BadInputException(
          "forwarding: dscp needs nft, from nftables: " + e.getMessage(), e);
    }
    thread.start();
  }

  /** Says why packets are not being marked, or is empty. Any thread may ask. */
  String problem() {
    return problem;
  }

  @Override
  public void close() {
    thread.close();
    try {
      Nftables.run("add table %s\ndelete table %s\n".formatted(name, name));
    } catch (IOException e) {
      Log.warn("cannot delete the nftables table " + name + ": " + e.getMessage());
    }
  }

  /** Returns the commands that replace the table in one transaction. */
  static String ruleset(ForwardingSettings forwarding) {
    KernelSettings settings = forwarding.kernel();
    NavigableMap<Integer, NavigableSet<Prefix>> prefixes = new TreeMap<>();
    for (Policy policy : forwarding.policies()) {
      policy
          .dscp()
          .forEach(
              dscp ->
                  prefixes.computeIfAbsent(dscp, key -> new TreeSet<>()).addAll(policy.prefixes()));
    }
    String clear = "meta mark set meta mark & 0x%x".formatted((int) ~settings.markMask());
    StringBuilder marking = new StringBuilder();
    StringBuilder clearing = new StringBuilder();
    prefixes.forEach(
        (dscp, all) -> {
          long mark = settings.mark(settings.dscpTable(dscp));
          for (AddressFamily family : AddressFamily.values()) {
            String destinations = outermost(all, family);
            String ip = family == AddressFamily.IPV4 ? "ip" : "ip6";
            if (!destinations.isEmpty()) {
              marking.append(
                  "    %s dscp %d %s daddr { %s } %s | 0x%x\n"
                      .formatted(ip, dscp, ip, destinations, clear, mark));
            }
          }
          clearing.append(
              "    meta mark & 0x%x == 0x%x %s\n".formatted(settings.markMask(), mark, clear));
        });
    String name = name(settings);
    return "add table %s\ndelete table %s\ntable %s {\n".formatted(name, name, name)
        + chain("filter", "prerouting", MARKING_PRIORITY, marking)
        + chain("route", "output", MARKING_PRIORITY, marking)
        + chain("filter", "input", CLEARING_PRIORITY, clearing)
        + chain("filter", "forward", CLEARING_PRIORITY, clearing)
        + chain("filter", "postrouting", CLEARING_PRIORITY, clearing)
        + "}\n";
  }

  private static String chain(String type, String hook, int priority, CharSequence rules) {
    return "  chain %s {\n    type %s hook %s priority %d\n%s  }\n"
        .formatted(hook, type, hook, priority, rules);
  }

  /** The intervals of a set may not overlap. */
  private static String outermost(NavigableSet<Prefix> prefixes, AddressFamily family) {
    return prefixes.stream()
        .filter(prefix -> prefix.family() == family)
        .filter(prefix -> prefix.length() == 0 || prefix.parent().longestMatch(prefixes) == null)
        .map(Prefix::toString)
        .collect(Collectors.joining(", "));
  }

  private static String name(KernelSettings settings) {
    return "inet altpath_" + settings.table();
  }

  private long work() {
    try {
      if (!isIntact()) {
        install();
      }
      problem = "";
    } catch (IOException e) {
      problem = "packets are not marked: " + e.getMessage();
    }
    return AgentThread.UNTIL_WOKEN;
  }

  private boolean isIntact() {
    try {
      return list().equals(listing);
    } catch (IOException missing) {
      return false;
    }
  }

  private void install() throws IOException {
    Nftables.run(ruleset);
    listing = list();
  }

  private String list() throws IOException {
    return Nftables.run("list table " + name + "\n");
  }
}
