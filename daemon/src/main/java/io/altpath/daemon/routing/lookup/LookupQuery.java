package io.altpath.daemon.routing.lookup;

import java.util.List;

/**
 * Asks for the path to use now. Nodes go by id or unique name.
 *
 * @param from empty for the daemon's source
 * @param className empty for the default class
 * @param service empty unless the network-wide plan is to be followed
 */
public record LookupQuery(
    String from, String to, String className, Failures failures, String service) {
  /** What the caller knows to have failed. It affects this answer alone. */
  public record Failures(List<String> links, List<String> nodes, List<Integer> srlgs) {
    public static final Failures NONE = new Failures(List.of(), List.of(), List.of());

    public static Failures ofLink(String id) {
      return new Failures(List.of(id), List.of(), List.of());
    }

    public boolean isEmpty() {
      return links.isEmpty() && nodes.isEmpty() && srlgs.isEmpty();
    }
  }

  public static LookupQuery of(String from, String to, String className) {
    return new LookupQuery(from, to, className, Failures.NONE, "");
  }

  public LookupQuery with(Failures known) {
    return new LookupQuery(from, to, className, known, service);
  }
}
