package io.altpath.daemon.feed.frr;

import java.nio.file.Path;
import java.time.Duration;

/** A routing protocol that FRR keeps a TE database for. */
public enum Igp {
  OSPF("ospfd", "show ip ospf", "database router json"),
  ISIS("isisd", "show isis", "database");

  private final String daemon;
  private final String show;
  private final String linkStates;

  Igp(String daemon, String show, String linkStates) {
    this.daemon = daemon;
    this.show = show;
    this.linkStates = linkStates;
  }

  Path defaultSocket() {
    return Path.of("/run/frr", daemon + ".vty");
  }

  String showTeDatabase() {
    return show + " mpls-te database json";
  }

  String showOwnVertex() {
    return show + " mpls-te database vertex self-originate json";
  }

  String showLinkStates() {
    return show + " " + linkStates;
  }

  /**
   * How long a router may be missing from the database before its links are dropped. A healthy one
   * can vanish from IS-IS's for a moment, whereas a dead one stays and loses its neighbours' edges.
   */
  Duration absenceGrace() {
    return this == ISIS ? Duration.ofMillis(500) : Duration.ZERO;
  }
}
