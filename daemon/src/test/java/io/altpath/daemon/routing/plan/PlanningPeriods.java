package io.altpath.daemon.routing.plan;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.v1.PlanResponse;
import io.altpath.v1.UpdateRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Drives a replanner on network A period by period. Each look at its clock takes 1 ms. */
public final class PlanningPeriods {
  public static final Path TOPOLOGY = Path.of("../config/planning/six-a.topology.json");
  public static final Path TRAFFIC = Path.of("../config/planning/six-a.traffic.json");
  static final Duration PERIOD = Duration.ofSeconds(10);

  final Replanner replanner;
  long nowNs;
  private LinkState state = Batches.state(TopologyFile.read(TOPOLOGY, ReadOptions.NONE).topology());

  /** Takes the keys of the [planning] table. */
  public PlanningPeriods(String keys) {
    replanner = new Replanner(settings(keys), () -> new Snapshot(state), () -> nowNs += 1_000_000);
  }

  public static String trafficKey() {
    return "traffic = '" + TRAFFIC.toAbsolutePath() + "'\n";
  }

  static PlanningSettings settings(String keys) {
    return PlanningSettings.read(
        ConfigTable.parse("[planning]\n" + keys), PERIOD, LinkState.EMPTY.network());
  }

  /** Lets a period pass, and returns the plan then in force. */
  public PlanResponse next() {
    nowNs += PERIOD.toNanos();
    replanner.work();
    return replanner.plan();
  }

  public void apply(UpdateRequest.Builder batch) {
    state = state.after(List.of(UpdateMessages.toUpdate(batch.build())));
  }
}
