package io.altpath.daemon.output.kernel;

import static io.altpath.daemon.output.kernel.SteeringFixture.ospf;
import static io.altpath.daemon.output.kernel.SteeringFixture.via;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConvergenceHoldTest {
  private static final String PREFIX = "10.9.0.0/16";
  private static final Set<String> STEERED = Set.of(PREFIX + " via inet 10.0.4.2");
  private static final Set<String> BYPASSED = Set.of("throw " + PREFIX);
  private static final String REMOTE_LINK = ospf("10.0.5.0/24", 2);
  private static final String UNRELATED = ospf("10.77.0.0/24", 4);

  private final SteeringFixture lab = new SteeringFixture("prefixes = '" + PREFIX + "'");

  @BeforeEach
  void steer() {
    lab.change(ospf(PREFIX, 2), REMOTE_LINK, UNRELATED);
    lab.steer("a", via(4));
  }

  @Test
  void aLinkOfThePathLosesItsSubnet() {
    lab.change("Deleted " + REMOTE_LINK);
    assertEquals(BYPASSED, lab.routes());
    lab.after(1000);
    assertEquals("withdrawn the IGP has just changed its routes", lab.status("a"));
    assertEquals(Set.of(), lab.routes());
    lab.steer("a", via(4));
    lab.after(200);
    assertEquals(Set.of(), lab.routes(), "no decision has come since the feed had its time");
    lab.steer("a", via(4));
    assertEquals(STEERED, lab.routes());
  }

  @Test
  void aNewPathEndsTheHold() {
    lab.change(ospf(PREFIX, 6));
    assertEquals(BYPASSED, lab.routes());
    lab.steer("a", via(6));
    assertEquals("installed", lab.status("a"));
  }

  @Test
  void theIgpTurnsAwayFromTheFirstHop() {
    lab.change(ospf("10.77.0.0/24", 2));
    assertEquals(BYPASSED, lab.routes());
  }

  @Test
  void otherChangesDisturbNothing() {
    lab.change(
        "Deleted " + UNRELATED, ospf("10.78.0.0/24", 2), ospf("10.78.0.0/24", 6), ospf(PREFIX, 4));
    lab.after(0);
    assertEquals(STEERED, lab.routes());
  }

  @Test
  void steeringGoesOnWhileTheRoutingDaemonHasNoRoutes() {
    lab.change("Deleted " + REMOTE_LINK, "Deleted " + ospf(PREFIX, 2));
    assertEquals(STEERED, lab.routes());
    lab.change(REMOTE_LINK, ospf(PREFIX, 2));
    assertEquals(STEERED, lab.routes());
  }

  @Test
  void aMissedNotificationIsFoundByReading() {
    lab.ipv4.routes.remove(REMOTE_LINK);
    lab.after(1000);
    assertEquals(Set.of(), lab.routes());
  }

  @Test
  void manyPrefixesAreBypassedByOneCommand() {
    String prefixes =
        IntStream.range(0, 50).mapToObj(n -> "'10.9.0." + n + "'").collect(Collectors.joining(","));
    SteeringFixture many = new SteeringFixture("prefixes = [" + prefixes + "]");
    many.change(ospf(PREFIX, 4));
    many.steer("a", via(4));
    many.ipv4.changes.clear();
    many.change(ospf(PREFIX, 2));
    assertEquals(List.of("rule delete priority 20000 suppress_ifgroup 77"), many.ipv4.changes);
    many.steer("a", via(6));
    assertEquals(1, many.ipv4.rules.size());
  }
}
