package io.altpath.daemon.feed.carrier;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.net.IpAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KernelInterfacesTest {
  private static final InetAddress LOOPBACK = IpAddresses.parse("127.0.0.1");

  @TempDir Path sysfs;

  @Test
  void believesSysfsBeforeTheKernelAnnouncesALoss() throws IOException {
    KernelInterfaces interfaces = new KernelInterfaces(sysfs);
    write("ifindex", "1");
    write("carrier", "1");
    assertTrue(interfaces.read().get(LOOPBACK));
    assertFalse(interfaces.hasCarrierChanged(List.of(LOOPBACK)));
    write("carrier", "0");
    assertTrue(interfaces.hasCarrierChanged(List.of(LOOPBACK)));
    assertFalse(interfaces.read().get(LOOPBACK));
  }

  @Test
  void ignoresTheSysfsOfAnotherNamespace() throws IOException {
    write("ifindex", "7");
    write("carrier", "0");
    assertTrue(new KernelInterfaces(sysfs).read().get(LOOPBACK));
  }

  private void write(String file, String value) throws IOException {
    Files.writeString(Files.createDirectories(sysfs.resolve("lo")).resolve(file), value + "\n");
  }
}
