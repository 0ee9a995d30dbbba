package io.altpath.daemon.routing.plan;

import io.altpath.daemon.linkstate.ledger.CallListener;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.v1.CallService;
import io.altpath.v1.TrafficMatrix;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/**
 * Estimates the traffic that calls offer, as Martins, Craveirinha, Clímaco and Gomes do in "On a
 * bi-dimensional dynamic alternative routing method". A pair's Erlangs for a service are its calls
 * a second, blocked ones included, times the service's mean holding time. Any thread may call.
 */
public final class TrafficEstimator implements CallListener {
  /** The weight of the latest period in each moving average. */
  private static final double WEIGHT = 0.25;

  private static final int MAX_SERVICES = 16;
  private static final int MAX_DEMANDS = 100_000;
  private static final double NEGLIGIBLE_CALLS = 1e-3;

  private static final double MIN_HOLDING_S = 0.001;

  private record PairAndService(String service, String from, String to) {}

  /** Sums that decay each period, so that the ratio of two is a moving average. */
  private static final class ServiceSums {
    long bandwidthBps;
    long held;
    long changedNs;
    double heldSeconds;
    double ended;

    void hold(int more, long nowNs) {
      heldSeconds += held * (double) (nowNs - changedNs) / 1e9;
      changedNs = nowNs;
      held = Math.max(0, held + more);
    }
  }

  private final LongSupplier clockNs;
  private final Map<String, ServiceSums> services = new LinkedHashMap<>();
  private final Map<PairAndService, Double> calls = new LinkedHashMap<>();
  private volatile boolean enabled;
  private double seconds;
  private long periodStartNs;

  TrafficEstimator(LongSupplier clockNs) {
    this.clockNs = clockNs;
  }

  /** Starts counting, or stops and forgets. */
  synchronized void setEnabled(boolean wanted) {
    if (wanted != enabled) {
      services.clear();
      calls.clear();
      seconds = 0;
      periodStartNs = clockNs.getAsLong();
    }
    enabled = wanted;
  }

  @Override
  public void offered(CallTerms terms, boolean admitted) {
    if (enabled && !terms.service().isEmpty()) {
      count(terms, admitted);
    }
  }

  @Override
  public synchronized void ended(CallTerms terms) {
    ServiceSums service = services.get(terms.service());
    if (service != null && service.held > 0) {
      service.hold(-1, clockNs.getAsLong());
      service.ended++;
    }
  }

  /**
   * Ends a period, and returns the estimate with what a given matrix says of its services. The mean
   * holding time is the time held over the calls ended, which counts the long calls that are still
   * going on too.
   */
  synchronized TrafficMatrix endPeriod(TrafficMatrix given) {
    TrafficMatrix.Builder matrix = given.toBuilder().clearDemands().clearServices().clearAlpha();
    long nowNs = clockNs.getAsLong();
    seconds += (nowNs - periodStartNs) / 1e9;
    periodStartNs = nowNs;
    Map<String, CallService> known = new LinkedHashMap<>();
    services.forEach(
        (name, sums) -> {
          sums.hold(0, nowNs);
          if (sums.heldSeconds > 0) {
            CallService declared =
                given.getServicesList().stream()
                    .filter(each -> each.getName().equals(name))
                    .findAny()
                    .orElse(CallService.getDefaultInstance());
            known.put(
                name,
                declared.toBuilder()
                    .setName(name)
                    .setBandwidthKbps(sums.bandwidthBps / 1e3)
                    .setHoldingS(
                        Math.max(MIN_HOLDING_S, sums.heldSeconds / Math.max(1, sums.ended)))
                    .build());
          }
          sums.heldSeconds *= 1 - WEIGHT;
          sums.ended *= 1 - WEIGHT;
        });

    calls.forEach(
        (pair, count) -> {
          CallService service = known.get(pair.service);
          if (service != null) {
            matrix
                .addDemandsBuilder()
                .setService(pair.service)
                .setFrom(pair.from)
                .setTo(pair.to)
                .setErlangs(count / seconds * service.getHoldingS());
          }
        });
    seconds *= 1 - WEIGHT;
    calls.replaceAll((pair, count) -> count * (1 - WEIGHT));
    calls.values().removeIf(count -> count < NEGLIGIBLE_CALLS);
    Set<String> offered =
        calls.keySet().stream().map(PairAndService::service).collect(Collectors.toSet());
    services
        .entrySet()
        .removeIf(each -> each.getValue().held == 0 && !offered.contains(each.getKey()));
    return matrix.addAllServices(known.values()).build();
  }

  private synchronized void count(CallTerms terms, boolean admitted) {
    PairAndService pair = new PairAndService(terms.service(), terms.from(), terms.to());
    if ((services.size() >= MAX_SERVICES && !services.containsKey(pair.service))
        || (calls.size() >= MAX_DEMANDS && !calls.containsKey(pair))) {
      return;
    }
    ServiceSums service = services.computeIfAbsent(pair.service, name -> new ServiceSums());
    service.bandwidthBps = terms.bandwidthBps();
    service.hold(admitted ? 1 : 0, clockNs.getAsLong());
    calls.merge(pair, 1.0, Double::sum);
  }
}
