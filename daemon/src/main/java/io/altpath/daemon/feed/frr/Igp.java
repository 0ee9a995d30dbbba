package io.altpath.daemon.feed.frr;

import java.nio.file.Path;
import java.time.Duration;

/** A routing protocol whose database FRR shows. */
public enum Igp {
  OSPF("ospfd"),
  ISIS("isisd");

  private final String daemon;

  Igp(String daemon) {
    this.daemon = daemon;
  }

  Path defaultSocket() {
    return Path.of("/run/frr", daemon + ".vty");
  }

  DatabaseCopy follow(Vty vty) {
    return this == OSPF ? new OspfCopy(vty) : new IsisCopy(vty);
  }

  /**
   * How long a router may be missing from the database before its links are dropped. A healthy one
   * can vanish from IS-IS's for a moment, whereas a dead one stays and loses its neighbours' edges.
   */
  Duration absenceGrace() {
    return this == ISIS ? Duration.ofMillis(500) : Duration.ZERO;
  }
}
