package io.altpath.daemon.policy;

import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.daemon.support.net.Dscp;
import io.altpath.daemon.support.net.Prefix;
import java.util.List;
import java.util.Set;

/**
 * Steers prefixes from this router to a node, on the paths of a class.
 *
 * @param name is unique among the policies of one agent
 * @param dscp the code points of the packets to steer, or empty for all packets
 * @param to the node's id, its unique name, or empty for the router at which the IGP delivers the
 *     prefixes
 */
public record Policy(
    String name,
    List<Prefix> prefixes,
    Set<Integer> dscp,
    String to,
    String className,
    Encoding encoding) {
  /**
   * Reads a policy of this router from the configuration.
   *
   * @param classNames the classes that it may follow
   */
  public static Policy read(String name, ConfigTable policy, Set<String> classNames) {
    if (name.isEmpty() || !InputLimits.fitsId(name)) {
      throw policy.refuse("a name has from 1 to " + InputLimits.ID_BYTES + " bytes");
    }
    List<Prefix> prefixes = policy.values("prefixes", Prefix::parse);
    if (prefixes.isEmpty()) {
      throw policy.missing("prefixes");
    }
    List<Integer> dscp = policy.values("dscp", Dscp::parse);
    if (dscp.isEmpty() && policy.keys().contains("dscp")) {
      throw policy.refuse("dscp", "the list is empty; leave the key out to steer all packets");
    }
    String className = policy.string("class").orElse("default");
    if (!classNames.contains(className)) {
      String unknown = Suggestions.unknown("class", className, classNames).getMessage();
      throw policy.refuse("class", unknown + " (a policy cannot follow a split class)");
    }
    return new Policy(
        name,
        prefixes,
        Set.copyOf(dscp),
        policy.value("to", id -> id).orElse(""),
        className,
        policy
            .value("encoding", word -> EnumWords.parse("encoding", word, Encoding.values()))
            .orElseThrow(() -> policy.missing("encoding")));
  }
}
