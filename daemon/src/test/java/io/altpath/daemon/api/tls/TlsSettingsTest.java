package io.altpath.daemon.api.tls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsSettingsTest {
  private Authority authority;
  private String toml;

  @BeforeEach
  void issue(@TempDir Path directory) throws Exception {
    authority = new Authority(directory);
    toml = authority.tlsTable() + "readers = ['monitor']";
  }

  @Test
  void mistakesAreNamedWithTheirLine() throws Exception {
    authority.issue("other");
    assertRefused(toml.replace("server.key", "other.key"), "line 4: tls.key", "not the key of");
    assertRefused(toml.replace("server.key", "server.pem"), "line 4: tls.key", "openssl pkey");
    assertRefused(toml.replace("server.pem", "server.key"), "line 3: tls.cert", "PEM");
    assertRefused(toml.replace("ca.pem", "absent.pem"), "line 2: tls.ca", "no such file");
    assertRefused(toml.replace("'monitor'", ""), "line 1: tls", "nobody");
  }

  @Test
  void damagedFilesAreReadOrRefusedClearly() throws Exception {
    Random random = new Random(1);
    int refused = 0;
    for (String name : List.of("ca.pem", "server.pem", "server.key")) {
      Path file = authority.file(name);
      byte[] whole = Files.readAllBytes(file);
      for (int round = 0; round < 50; round++) {
        byte[] damaged =
            Arrays.copyOf(whole, round % 5 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
        damaged[random.nextInt(damaged.length)] = (byte) ('0' + random.nextInt(75));
        Files.write(file, damaged);
        try {
          read(toml);
        } catch (BadInputException e) {
          assertTrue(e.getMessage().contains(file.getParent().toString()), e.getMessage());
          refused++;
        }
      }
      Files.write(file, whole);
    }
    assertTrue(refused >= 30, "refused " + refused);
  }

  @Test
  void theStatusWarnsAWeekBeforeTheCertificateExpires() {
    AccessControl access = new AccessControl(read(toml));
    List<Integer> days = List.of(0, 25, 31);
    assertEquals(
        List.of(
            List.of(),
            List.of("the certificate expires within a week"),
            List.of("the certificate has expired")),
        days.stream()
            .map(day -> access.status(Instant.now().plus(Duration.ofDays(day))).getProblemsList())
            .toList());
  }

  @Test
  void pastedFilesAreReadAlike() throws Exception {
    TlsSettings clean = read(toml);
    for (String name : List.of("ca.pem", "server.pem", "server.key")) {
      Path file = authority.file(name);
      Files.writeString(file, "\uFEFF" + Files.readString(file).replace("\n", " \r\n  "));
    }
    assertEquals(clean, read(toml));
  }

  private static TlsSettings read(String toml) {
    return TlsSettings.read(ConfigTable.parse(toml)).orElseThrow();
  }

  private static void assertRefused(String toml, String place, String cause) {
    String message = assertThrows(BadInputException.class, () -> read(toml)).getMessage();
    assertTrue(message.startsWith(place) && message.contains(cause), message);
  }
}
