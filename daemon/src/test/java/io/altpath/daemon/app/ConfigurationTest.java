package io.altpath.daemon.app;

import static io.altpath.daemon.linkstate.Batches.grid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.qos.Threshold;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
  private static final Path SHIPPED = Path.of("../config/altpath.toml");

  @TempDir Path directory;
  private Path file;

  /** The shipped file with all its examples switched on. */
  private String everything;

  @BeforeEach
  void copyTheShippedFiles() throws IOException {
    file = directory.resolve("altpath.toml");
    everything = Files.readString(SHIPPED).replaceAll("(?m)^#(?=\\S)", "");
    Files.copy(SHIPPED.resolveSibling("europe.json"), directory.resolve("europe.json"));
  }

  @Test
  void shippedFileStatesTheDefaults() {
    Configuration shipped = Configuration.read(SHIPPED, FlagOverrides.NONE);
    Configuration none = Configuration.read(null, FlagOverrides.NONE);
    assertEquals(none.holdDown(), shipped.holdDown());
    assertEquals(none.routing().period(), shipped.routing().period());
    assertEquals(none.routing().hysteresis(), shipped.routing().hysteresis());
  }

  @Test
  void shippedExamplesAreValid() throws IOException {
    RoutingSettings routing = read(everything, FlagOverrides.NONE).routing();
    assertEquals(List.of("lis"), routing.sources());
    assertEquals(List.of("default", "voice", "bulk"), List.copyOf(routing.classes().keySet()));
    var voice = routing.requireClass("voice").trafficClass();
    assertEquals(20_000_000, voice.maxDelayNs());
    assertEquals(Map.of(Objective.HOPS, new Threshold(4, 6)), voice.thresholds());
    assertEquals(Cost.LOAD, routing.requireClass("bulk").trafficClass().cost());
    assertEquals(SplitRules.Disjoint.SRLG, routing.requireClass("bulk").split().disjoint());
  }

  @Test
  void flagsOverrideTheFile() throws IOException {
    List<ListenAddress> listen = List.of(ListenAddress.parse("127.0.0.1:1"));
    FlagOverrides flags =
        new FlagOverrides(
            listen,
            null,
            ReadOptions.NONE,
            directory,
            List.of("Madrid"),
            Duration.ofHours(1),
            given -> given.toBuilder().setPaths(9).build());
    Configuration config = read(everything, flags);
    assertEquals(listen, config.listen());
    assertEquals(List.of("mad"), config.routing().sources());
    assertEquals(Duration.ofHours(1), config.routing().period());
    assertEquals(9, config.routing().requireClass("").trafficClass().paths());
    assertEquals(3, config.routing().requireClass("voice").trafficClass().paths());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          peroid = 5                          | peroid: unknown key
          period = '1ms'                      | period: must be 10ms or more
          period = true                       | period: expected text in quotes or a number
          listen = '192.0.2.1:7447'           | listen: 192.0.2.1:7447 is not loopback
          listen = ['unix:/a', 'unix:/a']     | listen: an address is given twice
          sources = ['Lisboa']                | sources: unknown node "Lisboa"
          class.x.kind = 'both'               | class.x.kind: "both" is not one of ranked, split
          class.x.paths = 257                 | class.x.paths: must be from 1 to 256
          class.x.max_hops = -1               | class.x.max_hops: "-1" is not a whole number
          class.x.bandwidth_mbps = nan        | class.x.bandwidth_mbps:
          class.x.epsilon = 0.1               | class.x.epsilon: applies to splits only
          class.x.avoid_links = ['nowhere']   | class.x.avoid_links: unknown link "nowhere"
          class.x.thresholds.hops = [4]       | class.x.thresholds.hops: expected [requested
          class.x.thresholds.hop = [4, 5]     | class.x.thresholds.hop: unknown key
          class.x.thresholds.delay = [4, 5]   | class.x.thresholds: delay is not among the objectives
          class.x = {kind='split', paths=2}   | class.x.paths: applies to ranked classes only
          class.x = {kind='split', protect=[]} | class.x.protect: applies to ranked classes only
          class.x = 3                         | class.x: expected a table
          stability.max_hold_down = '1s'      | stability.max_hold_down: must not be shorter
          limits.watchers = 0                 | limits.watchers: must be from 1
          """)
  void refusalNamesTheLineAndTheKey(String line, String words) {
    String refusal = refusal("topology = 'europe.json'\n" + line);
    assertTrue(refusal.startsWith(file + ": line 2: " + words), refusal);
  }

  @Test
  void refusesTooManyPrecomputedRoutes() {
    var refusal =
        assertThrows(
            BadInputException.class, () -> Configuration.of(grid(32, 32), "sources = '*'"));
    assertTrue(refusal.getMessage().endsWith("precomputed routes: the limit is 1,000,000"));
  }

  @Test
  void refusesEndlessNestingAndAHugeFile() {
    assertTrue(refusal("a = " + "[".repeat(50_000)).contains("too deep"));
    assertTrue(refusal("a = " + "{b = ".repeat(50_000)).contains("too deep"));
    assertTrue(refusal("a = 1\n".repeat(1_000_000)).contains("limit"));
  }

  @Test
  void damagedFileIsReadOrClearlyRefused() throws IOException {
    String[] scraps = {
      "[",
      "]",
      "\"",
      "'",
      "=",
      ".",
      "\n",
      "-1",
      "1e999",
      "{}",
      "[[",
      "\\u0000",
      "\\",
      "99999999999999999999",
      "1979-05-27",
      "\u0000",
      "é"
    };
    int refused = 0;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      StringBuilder text = new StringBuilder(everything.replaceAll("(?m)^#.*\n", ""));
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(6), scraps[random.nextInt(scraps.length)]);
      try {
        read(text.toString(), FlagOverrides.NONE);
      } catch (BadInputException e) {
        refused++;
        assertTrue(e.getMessage().startsWith(file + ": "), "seed " + seed + ": " + e.getMessage());
        assertFalse(e.getMessage().contains("Exception"), "seed " + seed + ": " + e.getMessage());
      }
    }
    assertTrue(refused > 200, refused + " refused");
  }

  private String refusal(String toml) {
    return assertThrows(BadInputException.class, () -> read(toml, FlagOverrides.NONE)).getMessage();
  }

  private Configuration read(String toml, FlagOverrides flags) throws IOException {
    return Configuration.read(Files.writeString(file, toml), flags);
  }
}
