package io.altpath.daemon.feed.measure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.altpath.daemon.feed.frr.FrrSettings;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class MeasureSettingsTest {
  @Test
  void anEmptyTableMeasuresAndDoesNotAdvertise() {
    assertEquals(Optional.empty(), read(""));
    assertEquals(
        Optional.of(new MeasureSettings(true, true, 862, Duration.ofMillis(400), Optional.empty())),
        read("[frr]\nigp = 'ospf'\n[measure]"));
  }

  @Test
  void refusesWhatCannotWork() {
    assertEquals(
        "line 2: measure.advertise: needs [frr]",
        assertThrows(BadInputException.class, () -> read("[measure]\nadvertise = true"))
            .getMessage());
    assertEquals(
        "line 2: measure.probe_interval: must be from 100ms to 10s",
        assertThrows(BadInputException.class, () -> read("[measure]\nprobe_interval = '1ms'"))
            .getMessage());
  }

  private static Optional<MeasureSettings> read(String toml) {
    ConfigTable root = ConfigTable.parse(toml);
    return MeasureSettings.read(root, FrrSettings.read(root));
  }
}
