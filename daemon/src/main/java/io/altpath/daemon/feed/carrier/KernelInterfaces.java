package io.altpath.daemon.feed.carrier;

import io.altpath.daemon.support.net.IpAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * The kernel's interfaces. Linux announces most devices' carrier at most once a second, and its
 * flag for "running" lags as much, so carrier is also read from sysfs, which is exact. For one
 * thread.
 */
final class KernelInterfaces implements LocalInterfaces {
  private record Reading(Path file, boolean carrier) {}

  private final Path sysfs;
  private final Map<InetAddress, List<Reading>> readings = new HashMap<>();

  /** Takes the directory that has one for each interface. */
  KernelInterfaces(Path sysfs) {
    this.sysfs = sysfs;
  }

  @Override
  public Map<InetAddress, Boolean> read() throws IOException {
    Map<InetAddress, Boolean> running = new HashMap<>();
    readings.clear();
    for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      List<InetAddress> addresses =
          each.inetAddresses().filter(IpAddresses::namesOneInterface).toList();
      if (addresses.isEmpty()) {
        continue;
      }
      Path file = sysfs.resolve(each.getName()).resolve("carrier");
      Reading reading = isInSysfs(each) ? new Reading(file, hasCarrier(file)) : null;
      boolean up = each.isUp() && (reading == null || reading.carrier);
      for (InetAddress address : addresses) {
        running.merge(address, up, Boolean::logicalOr);
        if (reading != null) {
          readings.computeIfAbsent(address, key -> new ArrayList<>()).add(reading);
        }
      }
    }
    return running;
  }

  /**
   * Whether an interface with one of these addresses has lost or gained carrier since it was read.
   */
  boolean hasCarrierChanged(Collection<InetAddress> addresses) {
    return addresses.stream()
        .flatMap(address -> readings.getOrDefault(address, List.of()).stream())
        .distinct()
        .anyMatch(reading -> hasCarrier(reading.file) != reading.carrier);
  }

  /** sysfs shows the network namespace that it was mounted in, which need not be ours. */
  private boolean isInSysfs(NetworkInterface device) throws IOException {
    Path directory = sysfs.resolve(device.getName());
    byte[] mac = device.getHardwareAddress();
    return value(directory.resolve("ifindex")).equals(Integer.toString(device.getIndex()))
        && (mac == null
            || value(directory.resolve("address"))
                .startsWith(HexFormat.ofDelimiter(":").formatHex(mac)));
  }

  /** The file cannot be read while the interface is down. */
  private static boolean hasCarrier(Path file) {
    return value(file).equals("1");
  }

  private static String value(Path file) {
    try {
      return Files.readString(file).strip();
    } catch (IOException absent) {
      return "";
    }
  }
}
