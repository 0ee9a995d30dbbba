package io.altpath.daemon.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.api.tls.Authority;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.FlagOverrides;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An unknown key is refused, so a file with every key loads only while all of them are known. */
class ConfigurationCompatibilityTest {
  @Test
  void everyKeyOfVersion1StillLoads(@TempDir Path directory) throws Exception {
    for (String name : List.of("altpath.toml", "network.json", "calls.csv", "services.json")) {
      Files.copy(
          ReleasedFixtures.DIRECTORY.resolve("version-1").resolve(name), directory.resolve(name));
    }
    new Authority(directory).issue("server");
    Configuration config =
        Configuration.read(directory.resolve("altpath.toml"), FlagOverrides.NONE);
    assertEquals(
        List.of("default", "voice", "bulk"), List.copyOf(config.routing().classes().keySet()));

    Configuration.read(
        ReleasedFixtures.DIRECTORY.resolve("version-1/one-service.toml"), FlagOverrides.NONE);
  }
}
