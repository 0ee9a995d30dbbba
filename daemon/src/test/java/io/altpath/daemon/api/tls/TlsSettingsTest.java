package io.altpath.daemon.api.tls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.cli.Main;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.StatusResponse;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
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
  void everyCertificateIsWatchedAWeekAhead() throws Exception {
    append("server.pem", authority.intermediate("intermediate", -1, 10));
    append("ca.pem", authority.intermediate("next", 1, 20));
    CertificateExpiry expiry = new CertificateExpiry(read(toml).credentials());

    String intermediate = "tls.cert: the certificate of CN=intermediate ";
    String next = "tls.ca: the certificate of CN=next ";
    assertProblems(expiry, 0, next + "is not valid until");
    assertProblems(expiry, 2);
    assertProblems(expiry, 4, intermediate + "expires within a week");
    assertProblems(expiry, 14, intermediate + "has expired", next + "expires within a week");
    assertEquals(4, expiry.problems(Instant.now().plus(Duration.ofDays(25))).size());
    StatusResponse.Builder status = StatusResponse.newBuilder();
    expiry.addTo(status, Instant.now());
    assertEquals(
        List.of("cert 0", "cert 1", "ca 0", "ca 1"),
        status.getCertificatesList().stream()
            .map(c -> c.getFile() + " " + c.getPosition())
            .toList());
  }

  @Test
  void checkConfigNamesAnExpiredAuthority() throws Exception {
    append("ca.pem", authority.intermediate("old", -9, -1));
    Path config = Files.writeString(authority.file("altpath.toml"), toml);
    ByteArrayOutputStream messages = new ByteArrayOutputStream();

    String[] command = {"check-config", config.toString()};
    assertEquals(0, Main.run(command, OutputStream.nullOutputStream(), messages));
    assertTrue(messages.toString(StandardCharsets.UTF_8).contains("CN=old has expired"));
  }

  @Test
  void oneFileMayHoldTheKeyAndTheCertificatesInAnyOrder() throws Exception {
    String key = Files.readString(authority.file("server.key"));
    String own = Files.readString(authority.file("server.pem"));
    String intermediate = authority.intermediate("intermediate", -1, 10);
    append("server.pem", intermediate);
    TlsSettings apart = read(toml);
    String curve = "-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n";
    String notes = "Bag Attributes\n    localKeyID: 01\n";
    for (String both :
        List.of(
            curve + key + own + intermediate,
            own + key + intermediate,
            notes + own + notes + intermediate + notes + key)) {
      Files.writeString(authority.file("both.pem"), both);
      assertEquals(apart, read(toml.replaceAll("server.(pem|key)", "both.pem")));
    }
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

  private void append(String name, String pem) throws Exception {
    Files.writeString(authority.file(name), pem, StandardOpenOption.APPEND);
  }

  private static void assertProblems(CertificateExpiry expiry, int day, String... expected) {
    assertEquals(
        List.of(expected),
        expiry.problems(Instant.now().plus(Duration.ofDays(day))).stream()
            .map(problem -> problem.replaceFirst("(, at)? \\S+Z$", ""))
            .toList());
  }

  private static TlsSettings read(String toml) {
    return TlsSettings.read(ConfigTable.parse(toml)).orElseThrow();
  }

  private static void assertRefused(String toml, String place, String cause) {
    String message = assertThrows(BadInputException.class, () -> read(toml)).getMessage();
    assertTrue(message.startsWith(place) && message.contains(cause), message);
  }
}
