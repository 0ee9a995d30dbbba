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
      held += more;
    }
  }

  private final LongSupplier clockNs;
  private final Map<String, ServiceSums> services = new LinkedHashMap<>();
  private Map<PairAndService, Double> periodCalls = new LinkedHashMap<>();

  /** The decaying sums of the earlier periods. Only the thread that ends them uses the map. */
  private Map<PairAndService, Double> earlierCalls = new LinkedHashMap<>();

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
      periodCalls.clear();
      earlierCalls = new LinkedHashMap<>();
      seconds = 0;
      periodStartNs = clockNs.getAsLong();
    }
    enabled = wanted;
  }

  /** The end of a call counts only if its start did, or the time held would come out short. */
  @Override
  public Runnable offered(CallTerms terms, boolean admitted) {
    return enabled && !terms.service().isEmpty() ? count(terms, admitted) : UNCOUNTED;
  }

  /**
   * Ends a period, and returns the estimate with what a given matrix says of its services. The mean
   * holding time is the time held over the calls ended, which counts the long calls that are still
   * going on too.
   */
  TrafficMatrix endPeriod(TrafficMatrix given) {
    Map<PairAndService, Double> latest;
    Map<PairAndService, Double> calls;
    Map<String, CallService> known;
    double overSeconds;
    // The conductor waits for this lock, so the pairs are gone through outside it.
    synchronized (this) {
      long nowNs = clockNs.getAsLong();
      overSeconds = seconds + (nowNs - periodStartNs) / 1e9;
      seconds = overSeconds * (1 - WEIGHT);
      periodStartNs = nowNs;
      known = estimateServices(given, nowNs);
      calls = earlierCalls;
      latest = periodCalls;
      periodCalls = new LinkedHashMap<>();
    }
    latest.forEach((pair, count) -> add(calls, pair, count));

    TrafficMatrix.Builder matrix = given.toBuilder().clearDemands().clearServices().clearAlpha();
    calls.forEach(
        (pair, count) -> {
          CallService service = known.get(pair.service);
          if (service != null) {
            matrix
                .addDemandsBuilder()
                .setService(pair.service)
                .setFrom(pair.from)
                .setTo(pair.to)
                .setErlangs(count / overSeconds * service.getHoldingS());
          }
        });
    calls.replaceAll((pair, count) -> count * (1 - WEIGHT));
    calls.values().removeIf(count -> count < NEGLIGIBLE_CALLS);
    forgetServicesBut(
        calls.keySet().stream().map(PairAndService::service).collect(Collectors.toSet()));
    return matrix.addAllServices(known.values()).build();
  }

  private synchronized Map<String, CallService> estimateServices(TrafficMatrix given, long nowNs) {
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
    return known;
  }

  private synchronized void forgetServicesBut(Set<String> offered) {
    services
        .entrySet()
        .removeIf(each -> each.getValue().held == 0 && !offered.contains(each.getKey()));
  }

  private synchronized Runnable count(CallTerms terms, boolean admitted) {
    if (services.size() >= MAX_SERVICES && !services.containsKey(terms.service())) {
      return UNCOUNTED;
    }
    add(periodCalls, new PairAndService(terms.service(), terms.from(), terms.to()), 1);
    ServiceSums service = services.computeIfAbsent(terms.service(), name -> new ServiceSums());
    service.bandwidthBps = terms.bandwidthBps();
    service.hold(admitted ? 1 : 0, clockNs.getAsLong());
    return admitted ? () -> end(service) : UNCOUNTED;
  }

  private synchronized void end(ServiceSums service) {
    service.hold(-1, clockNs.getAsLong());
    service.ended++;
  }

  private static void add(Map<PairAndService, Double> calls, PairAndService pair, double count) {
    if (calls.size() < MAX_DEMANDS || calls.containsKey(pair)) {
      calls.merge(pair, count, Double::sum);
    }
  }
}
