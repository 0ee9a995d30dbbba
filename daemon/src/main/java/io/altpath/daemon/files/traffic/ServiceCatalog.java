package io.altpath.daemon.files.traffic;

import com.google.common.math.LongMath;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.graph.Units;
import io.altpath.planning.traffic.Service;
import io.altpath.planning.traffic.Traffic;
import io.altpath.qos.TrafficClass;
import io.altpath.v1.CallService;
import io.altpath.v1.TrafficMatrix;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** The services of a traffic matrix, checked and with their defaults. Immutable. */
final class ServiceCatalog {
  private static final int MAX_SERVICES = 64;
  private static final double DEFAULT_CALL_KBPS = 1000;
  private static final double DEFAULT_HOLDING_S = 180;
  private static final double MIN_KBPS = 0.001;
  private static final double MAX_KBPS = 1e12;

  private final List<CallService> declared;
  private final Traffic noDemands;

  ServiceCatalog(TrafficMatrix matrix) {
    InputLimits.requireAtMost(matrix.getServicesCount(), MAX_SERVICES, "services");
    declared =
        matrix.getServicesCount() > 0
            ? matrix.getServicesList()
            : List.of(defaultService(DEFAULT_CALL_KBPS));
    long channelBps = 0;
    for (int s = 0; s < declared.size(); s++) {
      long bps = bps("services[" + s + "]: bandwidth_kbps", declared.get(s).getBandwidthKbps());
      channelBps = LongMath.gcd(channelBps, bps);
    }
    if (matrix.hasChannelKbps()) {
      channelBps = bps("channel_kbps", matrix.getChannelKbps());
    }
    List<Service> services = new ArrayList<>();
    for (CallService service : declared) {
      try {
        if (services.stream().anyMatch(earlier -> earlier.name().equals(service.getName()))) {
          throw new BadInputException("duplicate name " + SafeText.quote(service.getName()));
        }
        services.add(resolve(service, channelBps));
      } catch (BadInputException e) {
        throw e.at("services[" + services.size() + "]");
      }
    }
    noDemands = new Traffic(channelBps, matrix.getSharedCapacity(), services, List.of());
  }

  /** Returns the service of a matrix that declares none. */
  static CallService defaultService(double callKbps) {
    return CallService.newBuilder().setName("default").setBandwidthKbps(callKbps).build();
  }

  Traffic withoutDemands() {
    return noDemands;
  }

  /** Returns how many calls of a service would fill a bandwidth. */
  double calls(int service, double mbps) {
    return mbps * 1000 / declared.get(service).getBandwidthKbps();
  }

  /** Finds a service by its name, which may be left out if there is only one. */
  static int index(Traffic traffic, String name) {
    List<Service> services = traffic.services();
    for (int s = 0; s < services.size(); s++) {
      if (services.get(s).name().equals(name) || (name.isEmpty() && services.size() == 1)) {
        return s;
      }
    }
    List<String> names = services.stream().map(Service::name).toList();
    String hint = Suggestions.didYouMean(name, names);
    String all = String.join(", ", names.stream().map(SafeText::quote).toList());
    throw new BadInputException(
        (name.isEmpty() ? "service is missing" : "unknown service " + SafeText.quote(name))
            + (hint.isEmpty() ? "; the services are " + all : hint));
  }

  private static Service resolve(CallService service, long channelBps) {
    InputLimits.requireId("name", service.getName());
    long callBps = bps("bandwidth_kbps", service.getBandwidthKbps());
    long channels = LongMath.divide(callBps, channelBps, RoundingMode.CEILING);
    if (channels > Service.MAX_CHANNELS) {
      throw new BadInputException(
          "a call takes %s channels, and the limit is %s: give a larger channel_kbps"
              .formatted(channels, Service.MAX_CHANNELS));
    }
    double revenue = service.hasRevenue() ? service.getRevenue() : (double) channels;
    double holdingS = service.hasHoldingS() ? service.getHoldingS() : DEFAULT_HOLDING_S;
    long maxHops =
        service.hasMaxHops() ? Integer.toUnsignedLong(service.getMaxHops()) : InputLimits.NODES;
    return new Service(
        service.getName(),
        (int) channels,
        Quantity.requireWithin("revenue", revenue, 1e-6, 1e9),
        Quantity.requireWithin("holding_s", holdingS, 0.001, 1e9),
        (int) Quantity.requireWithin("max_hops", (double) maxHops, 1, InputLimits.NODES),
        service.hasMaxDelayMs()
            ? Units.ns(Quantity.DELAY.require("max_delay_ms", service.getMaxDelayMs()))
            : TrafficClass.ANY_DELAY,
        service.getRealTime(),
        service.getBestEffort());
  }

  private static long bps(String field, double kbps) {
    return Math.round(Quantity.requireWithin(field, kbps, MIN_KBPS, MAX_KBPS) * 1000);
  }
}
