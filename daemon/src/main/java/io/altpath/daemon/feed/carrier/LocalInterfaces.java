package io.altpath.daemon.feed.carrier;

import io.altpath.daemon.support.net.IpAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** Tells the state of this machine's interfaces. */
@FunctionalInterface
interface LocalInterfaces {
  /** Returns each local address, and whether an interface that has it is up and has carrier. */
  Map<InetAddress, Boolean> read() throws IOException;

  /** Asks the kernel. */
  static Map<InetAddress, Boolean> ofKernel() throws IOException {
    Map<InetAddress, Boolean> running = new HashMap<>();
    for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      boolean up = each.isUp();
      each.inetAddresses()
          .filter(IpAddresses::namesOneInterface)
          .forEach(address -> running.merge(address, up, Boolean::logicalOr));
    }
    return running;
  }
}
