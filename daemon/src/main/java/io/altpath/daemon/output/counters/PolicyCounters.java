package io.altpath.daemon.output.counters;

import com.google.common.base.Joiner;
import com.google.common.collect.EvictingQueue;
import com.google.common.collect.Maps;
import io.altpath.daemon.output.kernel.ForwardingSettings;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.load.PolicyTraffic;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.log.Log;
import io.altpath.daemon.support.net.AddressFamily;
import io.altpath.daemon.support.net.Nftables;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.daemon.support.net.QueryProcess;
import io.altpath.v1.StatusResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * An nftables table with a counter for each policy, read once a second. It changes no packet, and
 * is restored if a firewall flushes it.
 */
public final class PolicyCounters implements Component, PolicyTraffic {
  private static final long READ_NS = TimeUnit.SECONDS.toNanos(1);
  private static final int KEPT_RATES = 10;

  /** Interfaces count it, and nftables does not. */
  private static final int ETHERNET_HEADER_BYTES = 14;

  /** After NAT and after the chains that set code points. */
  private static final int PRIORITY = 510;

  private final AgentThread thread = new AgentThread("counters", this::work);
  private final QueryProcess nft = new QueryProcess("nft", "--json", "--interactive");
  private final Map<String, Queue<Long>> ratesBps = new HashMap<>();
  private final List<Policy> policies;
  private final String table;
  private Map<String, Long> lastBytes = Map.of();
  private long lastNs = System.nanoTime() - READ_NS;
  private boolean installed;
  private volatile Map<String, Long> peaksBps = Map.of();
  private volatile String problem = "";

  public PolicyCounters(ForwardingSettings settings) {
    this.policies = settings.policies();
    this.table = "inet altpath_" + settings.kernel().table() + "_counters";
    thread.start();
  }

  @Override
  public OptionalLong peakBps(String policy) {
    Long peak = peaksBps.get(policy);
    return peak == null ? OptionalLong.empty() : OptionalLong.of(peak);
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    if (!problem.isEmpty()) {
      status
          .addPartsBuilder()
          .setName("counters")
          .setSummary("a policy's traffic is taken to be all the load on its first link")
          .addProblems(problem);
    }
  }

  @Override
  public void close() {
    thread.close();
    nft.close();
    try {
      if (installed) {
        Nftables.run("add table %s\ndelete table %s\n".formatted(table, table));
      }
    } catch (IOException e) {
      Log.warn("cannot delete the nftables table " + table + ": " + e.getMessage());
    }
  }

  /** Returns the commands that replace the table. A packet counts for the policy that routes it. */
  static String ruleset(String table, List<Policy> policies) {
    record Rule(boolean marked, int length, String text) {}
    StringBuilder counters = new StringBuilder();
    List<Rule> rules = new ArrayList<>();
    for (int i = 0; i < policies.size(); i++) {
      Policy policy = policies.get(i);
      counters.append("  counter p%d {\n  }\n".formatted(i));
      for (Prefix prefix : policy.prefixes()) {
        String ip = prefix.family() == AddressFamily.IPV4 ? "ip" : "ip6";
        String dscp =
            policy.dscp().isEmpty()
                ? ""
                : " %s dscp { %s }"
                    .formatted(ip, Joiner.on(", ").join(new TreeSet<>(policy.dscp())));
        rules.add(
            new Rule(
                !dscp.isEmpty(),
                prefix.length(),
                "    %s daddr %s%s counter name p%d accept\n".formatted(ip, prefix, dscp, i)));
      }
    }
    rules.sort(Comparator.comparing(Rule::marked).thenComparingInt(Rule::length).reversed());
    String hook =
        "  chain %1$s {\n    type filter hook %1$s priority "
            + PRIORITY
            + "\n    jump count\n  }\n";
    return "add table %1$s\ndelete table %1$s\ntable %1$s {\n".formatted(table)
        + counters
        + rules.stream()
            .map(Rule::text)
            .collect(Collectors.joining("", "  chain count {\n", "  }\n"))
        + hook.formatted("prerouting")
        + hook.formatted("output")
        + "}\n";
  }

  private long work() {
    long nowNs = System.nanoTime();
    if (nowNs - lastNs < READ_NS) {
      return READ_NS - (nowNs - lastNs);
    }
    try {
      if (!installed || !problem.isEmpty()) {
        Nftables.run(ruleset(table, policies));
        installed = true;
      }
      Map<String, Long> bytes =
          nft.ask("list counters table " + table, PolicyCounters::bytesByCounter);
      if (bytes.size() < policies.size()) {
        throw new IOException("its counters are gone");
      }
      addRates(bytes, nowNs - lastNs);
      problem = "";
    } catch (IOException e) {
      problem = "traffic is not counted: " + e.getMessage();
      peaksBps = Map.of();
      lastBytes = Map.of();
    }
    lastNs = nowNs;
    return READ_NS;
  }

  private void addRates(Map<String, Long> bytes, long elapsedNs) {
    for (int i = 0; i < policies.size(); i++) {
      Long before = lastBytes.get("p" + i);
      Long now = bytes.get("p" + i);
      if (before != null && now != null && now >= before) {
        ratesBps
            .computeIfAbsent(policies.get(i).name(), name -> EvictingQueue.create(KEPT_RATES))
            .add((long) (8e9 * (now - before) / elapsedNs));
      }
    }
    lastBytes = bytes;
    peaksBps = Map.copyOf(Maps.transformValues(ratesBps, rates -> Collections.max(rates)));
  }

  static Map<String, Long> bytesByCounter(JsonInput json) throws IOException {
    Map<String, Long> bytes = new HashMap<>();
    json.fields(
        list ->
            json.elements(
                () ->
                    json.fields(
                        kind -> {
                          Map<String, String> fields = new HashMap<>();
                          json.fields(name -> fields.put(name, json.scalar()));
                          if (kind.equals("counter")) {
                            bytes.put(
                                fields.get("name"),
                                Long.parseLong(fields.getOrDefault("bytes", "0"))
                                    + ETHERNET_HEADER_BYTES
                                        * Long.parseLong(fields.getOrDefault("packets", "0")));
                          }
                        })));
    return bytes;
  }
}
