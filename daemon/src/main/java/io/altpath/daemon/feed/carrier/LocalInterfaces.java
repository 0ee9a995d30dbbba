package io.altpath.daemon.feed.carrier;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Map;

/** Tells the state of this machine's interfaces. */
@FunctionalInterface
interface LocalInterfaces {
  /** Returns each local address, and whether an interface that has it is up and has carrier. */
  Map<InetAddress, Boolean> read() throws IOException;
}
