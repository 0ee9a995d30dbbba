package io.altpath.daemon.routing.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.v1.TrafficMatrix;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class TrafficEstimatorTest {
  private static final CallTerms CALL = new CallTerms("a", "b", "default", "voice", 64_000);

  private final Random random = new Random(1);
  private final TreeMap<Double, Runnable> endsS = new TreeMap<>();
  private int channels = 30;
  private double nowS;
  private final TrafficEstimator estimator = new TrafficEstimator(() -> (long) (nowS * 1e9));

  /** Calls last 20 s on average, and 30 channels block many of them. */
  @Test
  void findsTheOfferedErlangsBlockedCallsIncludedAndFollowsAChange() {
    estimator.setEnabled(true);
    assertEquals(50, erlangsAfter(20, 50), 4);
    assertEquals(15, erlangsAfter(20, 15), 2);
  }

  /** As after a restart, or a reload that turns it on. */
  @Test
  void callsThatBeganBeforeTheCountingDoNotShortenTheHoldingTime() {
    channels = 1000;
    for (int i = 0; i < 200; i++) {
      endsS.put(-Math.log(random.nextDouble()) * 20, estimator.offered(CALL, true));
    }
    estimator.setEnabled(true);
    assertEquals(200, erlangsAfter(10, 200), 15);
  }

  private double erlangsAfter(int periods, double erlangs) {
    TrafficMatrix estimate = TrafficMatrix.getDefaultInstance();
    for (int period = 0; period < periods; period++) {
      for (double endS = nowS + 200; nowS < endS; ) {
        double arrivalS = nowS - Math.log(random.nextDouble()) * 20 / erlangs;
        while (!endsS.isEmpty() && endsS.firstKey() < arrivalS) {
          nowS = endsS.firstKey();
          endsS.pollFirstEntry().getValue().run();
        }
        nowS = arrivalS;
        boolean admitted = endsS.size() < channels;
        Runnable onEnd = estimator.offered(CALL, admitted);
        if (admitted) {
          endsS.put(nowS - Math.log(random.nextDouble()) * 20, onEnd);
        }
      }
      estimate = estimator.endPeriod(TrafficMatrix.getDefaultInstance());
    }
    assertEquals(20, estimate.getServices(0).getHoldingS(), 2);
    return estimate.getDemands(0).getErlangs();
  }
}
