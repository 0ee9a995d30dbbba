package io.altpath.daemon.output.kernel;

import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.support.net.Dscp;
import java.util.List;

/**
 * The daemon's place in the kernel: a routing table, the protocol number that marks its routes and
 * rules, and the priority of the rules that lead packets there.
 *
 * @param markShift the lowest of the seven bits of the firewall mark that carry a code point
 * @param dryRun whether to print the commands and leave the kernel alone
 */
public record KernelSettings(
    long table, int protocol, int rulePriority, int markShift, boolean dryRun) {
  static final long MAX_TABLE = 0xFFFF_FFFFL;
  static final int MARK_BITS = 7;

  /** Table 200 is followed by 200046 for code point 46. */
  private static final long DSCP_TABLE_FACTOR = 1000;

  long dscpTable(int dscp) {
    return table * DSCP_TABLE_FACTOR + dscp;
  }

  /** Returns the tables that hold a policy's routes. */
  List<Long> tables(Policy policy) {
    return policy.dscp().isEmpty()
        ? List.of(table)
        : policy.dscp().stream().sorted().map(this::dscpTable).toList();
  }

  boolean ownsTable(long number) {
    return number == table || (number >= dscpTable(0) && number <= dscpTable(Dscp.MAX));
  }

  /** Returns the firewall mark of the packets that belong in one of our tables. */
  long mark(long number) {
    return number == table ? 0 : (number - dscpTable(0) + 1) << markShift;
  }

  long markMask() {
    return ((1L << MARK_BITS) - 1) << markShift;
  }

  /** Ends every command that changes a route, which confines it to ours. */
  String scope(long number) {
    return " table " + number + " protocol " + protocol;
  }
}
