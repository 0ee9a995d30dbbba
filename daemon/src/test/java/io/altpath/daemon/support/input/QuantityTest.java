package io.altpath.daemon.support.input;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantityTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          BANDWIDTH | 100        | 100
          BANDWIDTH | 10G        | 10000
          BANDWIDTH | 2.5 Gbps   | 2500
          BANDWIDTH | 2,5 Gbit/s | 2500
          BANDWIDTH | 100GbE     | 100000
          BANDWIDTH | 64k        | 0.064
          BANDWIDTH | 1.6T       | 1600000
          BANDWIDTH | 1e9 bps    | 1000
          BANDWIDTH | 1,000,000  | 1000000
          BANDWIDTH | 1.544      | 1.544
          BANDWIDTH | STM-64     | 9953.28
          BANDWIDTH | oc48c      | 2488.32
          BANDWIDTH | E1         | 2.048
          BANDWIDTH | 10GBASE-LR | 10000
          BANDWIDTH | 1000BaseT  | 1000
          DELAY     | 20         | 20
          DELAY     | 500us      | 0.5
          DELAY     | 300 µs     | 0.3
          DELAY     | 1.5s       | 1500
          DISTANCE  | 100 Feet   | 0.03048
          DISTANCE  | 800m       | 0.8
          DISTANCE  | 100 mi     | 160.9344
          """)
  void readsUnitsAsEngineersTypeThem(Quantity quantity, String text, double value) {
    assertEquals(value, quantity.parse(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "-1", "NaN", "Infinity", "1e999", "10 ms", "10GB", "1,500", "1.2.3", "2x10G"})
  void refusesWhatIsNotPlainlyABandwidth(String text) {
    assertThrows(BadInputException.class, () -> Quantity.BANDWIDTH.parse(text));
  }

  @Test
  void aTermMayBeAsLongAsTheApiAllows() {
    assertEquals(Duration.ofDays(30), Quantity.term("30d"));
    assertEquals(Duration.ofSeconds(1_000_000_000), Quantity.term("1e9"));
    assertThrows(BadInputException.class, () -> Quantity.term("1000000001"));
    assertThrows(BadInputException.class, () -> Quantity.term("-1"));
    assertThrows(BadInputException.class, () -> Quantity.duration("30d"));
  }

  @Test
  void aBareDurationIsInSeconds() {
    assertEquals(Duration.ofSeconds(10), Quantity.duration("10"));
    assertEquals(Duration.ofMillis(250), Quantity.duration("250ms"));
    assertEquals(Duration.ofMinutes(5), Quantity.duration("5m"));
  }
}
