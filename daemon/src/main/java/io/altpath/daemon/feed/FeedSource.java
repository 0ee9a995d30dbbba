package io.altpath.daemon.feed;

import java.io.IOException;
import java.time.Duration;

/** Says what a routing process or a peer knows, and does nothing else. One thread calls. */
public interface FeedSource {
  /** Connects, and returns for how long the other side has been learning the network. */
  Duration connect() throws IOException;

  /**
   * Returns all that it knows now: the very same report for as long as that has not changed. After
   * a failure, or a refusal as bad input, it is disconnected.
   */
  FeedReport read() throws IOException;

  /** Whether a link or node is known to have gone since the last reading. */
  default boolean hasBadNews() {
    return false;
  }

  /** How long its view stands after it last answered. Steering blind could make a loop. */
  default Duration viewLife() {
    return Duration.ofSeconds(3);
  }

  /** Does nothing if it is not connected. */
  void disconnect() throws IOException;
}
