package io.altpath.daemon.output.kernel;

/**
 * The daemon's place in the kernel: a routing table, the protocol number that marks its routes, and
 * the priority of the rule that leads packets there.
 *
 * @param dryRun whether to print the commands and leave the kernel alone
 */
public record KernelSettings(long table, int protocol, int rulePriority, boolean dryRun) {
  /** Ends every command about routes, which confines it to ours. */
  String scope() {
    return " table " + table + " protocol " + protocol;
  }

  String rule() {
    return "priority " + rulePriority + scope();
  }
}
