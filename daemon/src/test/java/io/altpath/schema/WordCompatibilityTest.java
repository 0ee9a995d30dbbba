package io.altpath.schema;

import io.altpath.answers.ClassKind;
import io.altpath.answers.Words;
import io.altpath.frr.Igp;
import io.altpath.generate.Bandwidths;
import io.altpath.generate.Layout;
import io.altpath.graph.Risk;
import io.altpath.planning.Method;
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
    add("--method", Method.class);
    add("--layout", Layout.class);
    add("--bandwidths", Bandwidths.class);
    // These are not public.
    add("frr state", Class.forName("io.altpath.frr.FrrFeed$State"));
    add("policy state", Class.forName("io.altpath.forwarding.Forwarder$State"));
    add("encoding", Class.forName("io.altpath.forwarding.Encoding"));
    add("routing", Class.forName("io.altpath.cli.SimulateCommand$Routing"));
    add("--fail-on", Class.forName("io.altpath.cli.AuditCommand$Fault"));
    for (Region region : Region.values()) {
      lines.add("region: " + region.name());
    }
    Released.assertKept("words.txt", lines);
  }

  private void add(String place, Class<?> type) {
    for (Object constant : type.getEnumConstants()) {
      lines.add(place + ": " + Words.of((Enum<?>) constant));
    }
  }
}
