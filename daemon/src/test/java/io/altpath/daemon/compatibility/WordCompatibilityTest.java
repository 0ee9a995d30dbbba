package io.altpath.daemon.compatibility;

import io.altpath.daemon.analysis.generate.BandwidthDistribution;
import io.altpath.daemon.analysis.generate.LinkLayout;
import io.altpath.daemon.feed.frr.Igp;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.linkstate.events.PeerHealth;
import io.altpath.daemon.policy.delegation.search.PathMetric;
import io.altpath.daemon.routing.explain.Explanation;
import io.altpath.daemon.routing.explain.Reason;
import io.altpath.daemon.schema.ClassKind;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.wire.pcep.PcepMessage;
import io.altpath.graph.Risk;
import io.altpath.planning.heuristics.PlanMethod;
import io.altpath.qos.Cost;
import io.altpath.qos.Objective;
import io.altpath.qos.SplitRules;
import io.altpath.route.NoPath;
import io.altpath.route.Region;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Messages, flags and keys spell out Java constants, so renaming one breaks users. */
class WordCompatibilityTest {
  private final Set<String> lines = new HashSet<>();

  @Test
  void everyReleasedWordIsStillKnown() throws Exception {
    add("no_path.reason", NoPath.Reason.class);
    add("cost", Cost.class);
    add("disjoint", SplitRules.Disjoint.class);
    add("protect", Risk.Kind.class);
    add("objectives", Objective.class);
    add("kind", ClassKind.class);
    add("frr.igp", Igp.class);
    add("--method", PlanMethod.class);
    add("--layout", LinkLayout.class);
    add("--bandwidths", BandwidthDistribution.class);
    add("event kind", EventKind.class);
    add("peer state", PeerHealth.State.class);
    add("explain role", Explanation.Role.class);
    add("explain reason", Reason.Kind.class);
    add("memory use", MemoryUse.class);
    add("path metric", PathMetric.class);
    add("operational state", PcepMessage.OperationalState.class);
    // These are not public.
    add("bgpls.igp", Class.forName("io.altpath.daemon.feed.bgpls.ExportedIgp"));
    add("path state", Class.forName("io.altpath.daemon.output.pcep.LspState"));
    add("frr state", Class.forName("io.altpath.daemon.feed.Feed$State"));
    add("policy state", Class.forName("io.altpath.daemon.policy.PolicyOutcome$State"));
    add("encoding", Class.forName("io.altpath.daemon.policy.Encoding"));
    add("routing", Class.forName("io.altpath.daemon.cli.planning.SimulateCommand$RoutingMethod"));
    add("--fail-on", Class.forName("io.altpath.daemon.cli.analysis.AuditCommand$FindingKind"));
    for (Region region : Region.values()) {
      lines.add("region: " + region.name());
    }
    ReleasedFixtures.assertKept("words.txt", lines);
  }

  private void add(String place, Class<?> type) {
    for (Object constant : type.getEnumConstants()) {
      lines.add(place + ": " + EnumWords.of((Enum<?>) constant));
    }
  }
}
