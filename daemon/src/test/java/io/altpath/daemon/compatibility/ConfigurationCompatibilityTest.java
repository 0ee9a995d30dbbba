package io.altpath.daemon.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.api.tls.Authority;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.FlagOverrides;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An unknown key is refused, so a file with every key loads only while all of them are known. */
class ConfigurationCompatibilityTest {
  @TempDir Path directory;

  @BeforeEach
  void copyTheFilesThatTheyName() throws Exception {
    for (String name : List.of("network.json", "calls.csv", "services.json")) {
      copy("version-1/" + name);
    }
  }

  @Test
  void everyKeyOfVersion1StillLoads() throws Exception {
    new Authority(directory).issue("server");
    assertEquals(
        List.of("default", "voice", "bulk"),
        List.copyOf(read("version-1/altpath.toml").routing().classes().keySet()));
    read("version-1/one-service.toml");
  }

  @Test
  void everyLaterKeyStillLoads() throws Exception {
    copy("1.1.0/links.csv");
    Files.writeString(directory.resolve("md5.key"), "secret");
    assertTrue(read("1.1.0/router.toml").router().measure().isPresent());
    assertTrue(read("1.1.0/pce.toml").pcep().isPresent());
  }

  private Configuration read(String fixture) throws Exception {
    return Configuration.read(copy(fixture), FlagOverrides.NONE);
  }

  private Path copy(String fixture) throws Exception {
    Path file = ReleasedFixtures.DIRECTORY.resolve(fixture);
    return Files.copy(file, directory.resolve(file.getFileName()));
  }
}
