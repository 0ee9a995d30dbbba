package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The table {@code [forwarding]}. */
public record ForwardingSettings(KernelSettings kernel, List<Policy> policies) {
  private static final int DEFAULT_NUMBER = 200;
  private static final int DEFAULT_RULE_PRIORITY = 20_000;
  private static final int DEFAULT_MARK_SHIFT = 24;
  private static final int LAST_PRIORITY_BEFORE_MAIN = 32_765;
  private static final int FIRST_KERNEL_TABLE = 253;
  private static final int LAST_KERNEL_TABLE = 255;
  private static final int LAST_WELL_KNOWN_PROTOCOL = 18;
  private static final int FIRST_FRR_PROTOCOL = 186;
  private static final int LAST_FRR_PROTOCOL = 198;

  /**
   * Returns the settings, or nothing if the file has no such table.
   *
   * @param classNames the classes that a policy may follow
   */
  public static Optional<ForwardingSettings> read(ConfigTable root, Set<String> classNames) {
    ConfigTable forwarding = root.table("forwarding");
    if (!forwarding.isPresent()) {
      return Optional.empty();
    }
    KernelSettings kernel = readKernel(forwarding);
    List<Policy> policies = new ArrayList<>();
    Map<RouteKey, String> owners = new HashMap<>();
    forwarding
        .namedTables("policy")
        .forEach(
            (name, section) -> {
              Policy policy = Policy.read(name, section, classNames);
              for (long table : kernel.tables(policy)) {
                claim(policy, table, section, owners);
              }
              policies.add(policy);
            });
    return Optional.of(new ForwardingSettings(kernel, List.copyOf(policies)));
  }

  boolean usesDscp() {
    return policies.stream().anyMatch(policy -> !policy.dscp().isEmpty());
  }

  private static void claim(
      Policy policy, long table, ConfigTable section, Map<RouteKey, String> owners) {
    if (table > KernelSettings.MAX_TABLE) {
      throw section.refuse(
          "dscp",
          "its routes would go in table " + table + ", which is too high; lower forwarding.table");
    }
    for (Prefix prefix : policy.prefixes()) {
      String other = owners.put(RouteKey.primary(table, prefix), policy.name());
      if (other != null) {
        throw section.refuse(
            "prefixes",
            prefix
                + " is already in policy "
                + SafeText.quote(other)
                + (policy.dscp().isEmpty() ? "" : " for one of these code points"));
      }
    }
  }

  private static KernelSettings readKernel(ConfigTable forwarding) {
    long number =
        forwarding.integer("table", 1, KernelSettings.MAX_TABLE).orElse((long) DEFAULT_NUMBER);
    if (number >= FIRST_KERNEL_TABLE && number <= LAST_KERNEL_TABLE) {
      throw forwarding.refuse("table", "253 to 255 are the kernel's own tables");
    }
    int protocol =
        forwarding
            .integer("protocol", LAST_WELL_KNOWN_PROTOCOL + 1, 255)
            .map(Long::intValue)
            .orElse(DEFAULT_NUMBER);
    if (protocol >= FIRST_FRR_PROTOCOL && protocol <= LAST_FRR_PROTOCOL) {
      throw forwarding.refuse("protocol", "186 to 198 are FRR's, which would remove our routes");
    }
    return new KernelSettings(
        number,
        protocol,
        forwarding
            .integer("rule_priority", 1, LAST_PRIORITY_BEFORE_MAIN)
            .map(Long::intValue)
            .orElse(DEFAULT_RULE_PRIORITY),
        forwarding
            .integer("mark_shift", 0, Integer.SIZE - KernelSettings.MARK_BITS)
            .map(Long::intValue)
            .orElse(DEFAULT_MARK_SHIFT),
        forwarding.bool("dry_run").orElse(false));
  }
}
