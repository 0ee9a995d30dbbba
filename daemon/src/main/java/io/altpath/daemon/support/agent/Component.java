package io.altpath.daemon.support.agent;

import io.altpath.v1.StatusResponse;

/** A running feature of the daemon, such as a feed. Its constructor starts it. */
@FunctionalInterface
public interface Component extends AutoCloseable {
  /** Says how it is doing. Any thread may call, an event loop too, so it must not block. */
  default void addTo(StatusResponse.Builder status) {}

  /** Stops its threads. The conductor and the tables outlive every part. */
  @Override
  void close();
}
