package io.altpath.daemon.wire.bgp;

import java.util.concurrent.ThreadLocalRandom;

/** Keeps the timers of several sessions from firing together (RFC 4271, section 10). */
public final class Jitter {
  private Jitter() {}

  /** Returns a time less a random part of it, a quarter at most. */
  public static long shorten(long ns) {
    return ns - ThreadLocalRandom.current().nextLong(ns / 4 + 1);
  }
}
