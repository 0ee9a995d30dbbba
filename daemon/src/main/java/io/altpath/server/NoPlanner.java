package io.altpath.server;

import io.altpath.input.BadInputException;
import io.altpath.lookup.Planner;
import io.altpath.route.Path;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.TrafficRequest;
import io.altpath.v1.TrafficResponse;
import java.util.List;

/** Stands where the daemon keeps no plan. */
final class NoPlanner implements Planner {
  @Override
  public List<Path> choices(String service, String from, String to) {
    throw new BadInputException("service: this daemon keeps no plan");
  }

  @Override
  public TrafficResponse setTraffic(TrafficRequest request) {
    throw new BadInputException("this daemon keeps no plan");
  }

  @Override
  public PlanResponse plan() {
    return PlanResponse.getDefaultInstance();
  }
}
