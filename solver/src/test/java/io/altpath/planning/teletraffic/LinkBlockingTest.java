package io.altpath.planning.teletraffic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkBlockingTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "2, 0", "5.5, 10", "100, 90", "9000, 9500", "1e5, 100000", "1e7, 5000"})
  void erlangBMatchesItsRecursion(double erlangs, int channels) {
    double expected = 1;
    for (int n = 1; n <= channels; n++) {
      expected = erlangs * expected / (n + erlangs * expected);
    }
    assertEquals(expected, LinkBlocking.erlangB(erlangs, channels), 1e-11 * expected);
  }

  @Test
  void kaufmanRobertsMatchesASumOverAllStates() {
    int channels = 23;
    double[] erlangs = {9, 2.5};
    double total = 0;
    double[] expected = new double[2];
    for (int wide = 0; 5 * wide <= channels; wide++) {
      for (int narrow = 0; narrow + 5 * wide <= channels; narrow++) {
        double weight = poissonWeight(erlangs[0], narrow) * poissonWeight(erlangs[1], wide);
        int free = channels - narrow - 5 * wide;
        total += weight;
        expected[0] += free < 1 ? weight : 0;
        expected[1] += free < 5 ? weight : 0;
      }
    }
    assertArrayEquals(
        new double[] {expected[0] / total, expected[1] / total},
        blocking(Precision.EXACT, channels, new int[] {1, 5}, erlangs),
        1e-14);
  }

  @Test
  void kaufmanRobertsDoesNotOverflowOnALargeLink() {
    double[] found = blocking(Precision.EXACT, 20_000, new int[] {1, 40}, 25_000, 0);
    assertEquals(LinkBlocking.erlangB(25_000, 20_000), found[0], 1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.85, 0.95, 0.9999, 1, 1.0001, 1.05, 1.5, 10})
  void approximationIsWithinAThousandthAtAnyLoad(double load) {
    int[] widths = {1, 24, 40};
    double[] erlangs = {4000 * load, 125 * load, 75 * load};
    double[] exact = blocking(Precision.EXACT, 10_000, widths, erlangs);
    double[] approximate = blocking(Precision.APPROXIMATE, 10_000, widths, erlangs);
    for (int s = 0; s < widths.length; s++) {
      assertEquals(exact[s], approximate[s], 1e-3 * exact[s]);
    }
  }

  @Test
  void aCallWiderThanTheLinkIsAlwaysLost() {
    assertArrayEquals(
        new double[] {0.2, 1}, blocking(Precision.EXACT, 2, new int[] {1, 3}, 1, 1), 1e-9);
  }

  private static double[] blocking(
      Precision precision, int channels, int[] widths, double... erlangs) {
    double[] blocking = new double[widths.length];
    new LinkBlocking(widths, precision).compute(channels, erlangs, blocking, 0);
    return blocking;
  }

  private static double poissonWeight(double erlangs, int calls) {
    return calls == 0 ? 1 : poissonWeight(erlangs, calls - 1) * erlangs / calls;
  }
}
