package io.altpath.daemon.policy.steering;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import com.google.common.collect.Iterables;
import com.google.common.reflect.Reflection;
import io.altpath.daemon.api.messages.LookupMessages;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.events.Event;
import io.altpath.daemon.linkstate.holddown.HoldDownSettings;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.TopologyRecord;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.policy.Encoding;
import io.altpath.daemon.policy.Policy;
import io.altpath.daemon.policy.PrefixCoverage;
import io.altpath.daemon.policy.load.MoveDamper;
import io.altpath.daemon.policy.load.PolicyTraffic;
import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.routing.lookup.PlanProvider;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.net.Prefix;
import io.altpath.solver.Solver;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Node;
import io.altpath.v1.PartStatus;
import io.altpath.v1.PolicyStatus;
import io.altpath.v1.Reverse;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The class wants the least delay, which is along 1-3-2-4, and lists only that path.
 *
 * <pre>
 *       2          link   IGP metric   delay
 *     / | \         12        10         10
 *    1  |  4        24        10          1
 *     \ | /         13        15          1
 *       3           34        15          5
 *                   23        10          1
 * </pre>
 */
class PolicyAgentTest {
  private static final String PREFIX = "10.4.0.0/16";
  private static final Topology TOPOLOGY =
      Topology.newBuilder()
          .addAllNodes(List.of(node(1), node(2), node(3), node(4)))
          .addAllLinks(
              List.of(
                  link(1, 2, 10, 10),
                  link(2, 4, 10, 1),
                  link(1, 3, 15, 1),
                  link(3, 4, 15, 5),
                  link(2, 3, 10, 1)))
          .build();
  private static final String ROUTING =
      """
      sources = "1"
      class.default = {cost = "delay", objectives = "cost", paths = 1, protect = []}
      """;

  private final Conductor conductor = new Conductor(Batches.state(TOPOLOGY));
  private final TableScheduler tables =
      new TableScheduler(conductor, Configuration.of(TOPOLOGY, ROUTING).routing(), () -> 0);
  private final Lookups lookups =
      new Lookups(
          conductor,
          tables,
          Reflection.newProxy(
              PlanProvider.class, (proxy, method, arguments) -> fail("no plan is asked for")));
  private final RecordingSink sink = new RecordingSink();
  private PolicyAgent agent;

  @BeforeEach
  void start() {
    conductor.configure(new HoldDownSettings(Duration.ZERO, Duration.ZERO));
    conductor.start();
    tables.work();
  }

  @AfterEach
  void stop() {
    tables.close();
    conductor.close();
  }

  @Test
  void mplsPushesTheLabelsAfterTheFirstLinkAndFailsOver() {
    steer("mpls");
    assertEquals("10.0.13.3 302 204", sink.primary());
    assertEquals(List.of("13", "23", "24"), paths().getLinksList());
    setDown("23", true);
    assertEquals("10.0.13.3 304", sink.primary());
    setDown("23", false);
    assertEquals("10.0.13.3 302 204", sink.primary());
  }

  @Test
  void aNodeSegmentIsInTheNeighboursBlockAndFollowsTheIgp() {
    UpdateRequest.Builder sids = UpdateRequest.newBuilder();
    for (int n = 1; n <= 4; n++) {
      sids.addNodes(
          node(n).toBuilder()
              .setMaxLabels(1)
              .setSidIndex(n)
              .addSrgb(Node.LabelBlock.newBuilder().setFirst(1000 * n).setSize(10)));
    }
    update(sids.addLinks(link(3, 4, 21, 5)));
    steer("mpls");
    assertEquals("10.0.13.3 3004", sink.primary());
    update(UpdateRequest.newBuilder().addLinks(link(3, 4, 20, 5)));
    assertEquals("10.0.13.3 304", sink.primary());
  }

  @Test
  void aStandbyAvoidsTheFirstLink() {
    steer("first-hop");
    assertEquals("10.0.12.2", sink.standby());
    assertEquals(List.of("12", "24"), paths().getStandbyLinksList());
    setDown("13", true);
    assertEquals("10.0.12.2", sink.primary());
    assertEquals("", sink.standby());
  }

  @Test
  void aPathDeeperThanTheLabelLimitIsNotEligible() {
    steer("mpls");
    update(UpdateRequest.newBuilder().addNodes(node(1).toBuilder().setMaxLabels(1)));
    assertEquals(List.of("13", "34"), paths().getLinksList());
    update(UpdateRequest.newBuilder().addNodes(node(1).toBuilder().setMaxLabels(0)));
    assertEquals(
        "no path is eligible; on the best, it needs 2 labels, and the limit is 0",
        health().getProblems(0));
  }

  @Test
  void aMissingLabelRulesOutOnlyItsDirection() {
    steer("mpls");
    update(UpdateRequest.newBuilder().addLinks(link(2, 3, 10, 1).toBuilder().clearLabel()));
    assertEquals(List.of("13", "23", "24"), paths().getLinksList());
    update(UpdateRequest.newBuilder().addLinks(link(2, 4, 10, 1).toBuilder().clearLabel()));
    assertEquals(List.of("13", "34"), paths().getLinksList());
  }

  @Test
  void srv6PushesTheSidsAfterTheFirstLink() {
    steer("srv6");
    assertEquals("fd00:13::3 fc00:3::2 fc00:2::4 fc00:4::d", sink.primary());
    assertEquals("fd00:12::2 fc00:2::4 fc00:4::d", sink.standby());
  }

  @Test
  void firstHopNeedsANeighbourThatIsCloser() {
    steer("first-hop");
    assertEquals("10.0.13.3", sink.primary());
    // Now 3 is 20 from 4, just as 1 is.
    update(UpdateRequest.newBuilder().addLinks(link(3, 4, 20, 5)));
    assertEquals("10.0.12.2", sink.primary());
  }

  @Test
  void firstHopDoesNotCountOnTheIgpKnowingOfAFailure() {
    steer("first-hop");
    update(UpdateRequest.newBuilder().addLinks(link(3, 4, 40, 5)).addRemoveLinks("23"));
    setDown("12", true);
    // Until 3 hears of it, its way to 4 is back through 1.
    assertEquals("", sink.primary());
    assertTrue(
        health()
            .getProblems(0)
            .endsWith("3 would send packets for 10.4.0.0/16 back through this router"));
    update(UpdateRequest.newBuilder().addRemoveLinks("12"));
    assertEquals("10.0.13.3", sink.primary());
  }

  @Test
  void statusNamesTheWayThatPacketsTakeAndNotThePathThatLookupAnswers() {
    steer("first-hop");
    assertEquals(List.of("13", "34"), paths().getLinksList());
    assertEquals(6, paths().getDelayMs());
    // Now 3 has two ways of metric 15.
    update(UpdateRequest.newBuilder().addLinks(link(2, 3, 5, 1)).addLinks(link(1, 2, 15, 10)));
    assertEquals(List.of("13", "34"), paths().getLinksList());
    assertEquals(Set.of("23", "24"), Set.copyOf(paths().getOtherLinksList()));
    assertEquals(List.of(6.0, 3), List.of(paths().getDelayMs(), paths().getHops()));
  }

  @Test
  void firstHopGoesByTheIgpsWayAndNotByTheBestPathFromTheNeighbour() {
    steer("first-hop");
    update(UpdateRequest.newBuilder().addLinks(link(3, 4, 15, 50)));
    assertEquals(List.of("12", "24"), paths().getLinksList());
  }

  @Test
  void aLinkThatOnlyTheOperatorHasTakenOutStillCarriesTheIgpsWay() {
    steer("first-hop");
    setDown("34", true);
    assertEquals("10.0.12.2", sink.primary());
    setDown("34", false);
    Drain drain = new Drain(ElementId.node("2"), "", "", Instant.EPOCH, null);
    conductor.submit(new DrainChange(List.of(), List.of(drain))).join();
    setDown("13", true);
    assertTrue(health().getProblems(0).contains("by 2, on the IGP's way, node 2 is drained"));
  }

  @Test
  void withNoDestinationAPolicyFollowsThePrefix() {
    for (Encoding encoding : Encoding.values()) {
      update(UpdateRequest.newBuilder().addNodes(node(4)).addNodes(node(2)));
      steer(new Policy("p", List.of(Prefix.parse(PREFIX)), Set.of(), "", "default", encoding));
      assertEquals("the IGP has no route to " + PREFIX, health().getProblems(0));
      update(UpdateRequest.newBuilder().addNodes(node(4).toBuilder().addPrefixes(PREFIX)));
      assertEquals("13", paths().getLinks(0));
      assertTrue(Iterables.getLast(paths().getLinksList()).endsWith("4"));
    }
  }

  @Test
  void aPrefixThatTheIgpDoesNotRouteIsLeftOutAndTheOthersAreSteered() {
    update(UpdateRequest.newBuilder().addNodes(node(4).toBuilder().addPrefixes(PREFIX)));
    Prefix unrouted = Prefix.parse("fd04::/32");
    for (Encoding encoding : Encoding.values()) {
      steer(
          new Policy(
              "p", List.of(Prefix.parse(PREFIX), unrouted), Set.of(), "", "default", encoding));
      assertEquals(Set.of(unrouted), sink.coverage().partial());
    }
  }

  @Test
  void aTunnelMayNotEndWhereTheIgpSendsPacketsBack() {
    steer("mpls");
    update(
        UpdateRequest.newBuilder()
            .addNodes(node(5).toBuilder().addPrefixes(PREFIX))
            .addLinks(link(1, 5, 1, 1)));
    assertEquals(
        "4 would send packets for " + PREFIX + " back through this router",
        health().getProblems(0));
  }

  @Test
  void onlyTheMoreSpecificRoutesThatTheHopDeliversAreSteered() {
    update(
        UpdateRequest.newBuilder()
            .addNodes(node(4).toBuilder().addPrefixes("10.4.4.0/24"))
            .addNodes(node(5).toBuilder().addPrefixes("10.4.5.0/24"))
            .addLinks(link(1, 5, 1, 1)));
    steer("first-hop");
    assertEquals(
        new PrefixCoverage(Set.of(), Set.of(Prefix.parse("10.4.4.0/24"))), sink.coverage());
  }

  @Test
  void aFeedWithNoDatabaseSteersNothing() {
    steer("first-hop");
    TopologyRecord same = conductor.state().topology();
    conductor
        .submit(new FeedUpdate("frr", false, List.of(), List.of(), same.nodes(), same.links()))
        .join();
    agent.work();
    assertEquals("the IGP's database cannot be read at present", health().getProblems(0));
  }

  @Test
  void aMoveIsAnEventAndAFailoverIsCounted() {
    steer("first-hop");
    setDown("13", true);
    assertEquals(1, status().getCounters().getPolicyFailovers());
    Event last = Iterables.getLast(conductor.events().after(0, Integer.MAX_VALUE).events());
    assertEquals(List.of("p", "after: link 13 is down"), List.of(last.subject(), last.cause()));
  }

  @Test
  void anIpv6PrefixNeedsAnIpv6NextHop() {
    steer(policy("p", "fd04::/32", Encoding.FIRST_HOP));
    Link.Builder ipv4Only = link(1, 3, 15, 1).toBuilder();
    ipv4Only.getReverseBuilder().setAddresses(1, "fe80::3");
    update(UpdateRequest.newBuilder().addLinks(ipv4Only));
    assertEquals("fd00:12::2", sink.primary());
  }

  @Test
  void withdrawsWhenNoPathIsLeft() {
    steer("first-hop");
    setDown("24", true);
    setDown("34", true);
    assertEquals("", sink.primary());
    assertEquals("withdrawn", health().getState());
  }

  @Test
  void statusFollowsTheOutputsAnswers() {
    steer("first-hop");
    sink.refuse("no room");
    assertEquals("refused", health().getState());
    assertEquals("no room", health().getProblems(0));
  }

  @Test
  void answersCarryTheSegments() {
    var path =
        LookupMessages.toMessage(lookups.resolve(LookupQuery.of("", "4", ""), new Solver()))
            .getPath();
    assertEquals(List.of("10.0.13.3", "fd00:13::3"), path.getNextHopsList());
    assertEquals(List.of(302, 204), path.getLabelsList());
    assertEquals(List.of("fc00:3::2", "fc00:2::4", "fc00:4::d"), path.getSrv6SidsList());
  }

  private void steer(String encoding) {
    steer(policy("p", PREFIX, EnumWords.parse("encoding", encoding, Encoding.values())));
  }

  private void steer(Policy... policies) {
    agent =
        new PolicyAgent(
            List.of(policies),
            sink,
            conductor,
            lookups,
            () -> "1",
            new MoveDamper(PolicyTraffic.UNKNOWN, () -> 0, new Random(1)),
            () -> 0);

    agent.work();
  }

  private static Policy policy(String name, String prefix, Encoding encoding) {
    return new Policy(name, List.of(Prefix.parse(prefix)), Set.of(), "4", "default", encoding);
  }

  private void setDown(String link, boolean down) {
    update(
        UpdateRequest.newBuilder()
            .addLinkChanges(LinkChange.newBuilder().setId(link).setDown(down)));
  }

  private void update(UpdateRequest.Builder batch) {
    Batches.submit(conductor, batch.build()).join();
    if (agent != null) {
      agent.work();
    }
  }

  private PolicyStatus paths() {
    return status().getPolicies(0);
  }

  private PartStatus health() {
    return status().getParts(0);
  }

  private StatusResponse status() {
    StatusResponse.Builder status = StatusResponse.newBuilder();
    agent.addTo(status);
    return status.build();
  }

  private static Node node(int n) {
    return Node.newBuilder().setId("" + n).setSrv6Sid("fc00:" + n + "::d").build();
  }

  private static Link link(int a, int b, int igpMetric, int delayMs) {
    String id = "" + a + b;
    return Link.newBuilder()
        .setId(id)
        .setFrom("" + a)
        .setTo("" + b)
        .setIgpMetric(igpMetric)
        .setDelayMs(delayMs)
        .addAllAddresses(addresses(id, a))
        .setLabel(100 * a + b)
        .setSrv6Sid("fc00:" + a + "::" + b)
        .setReverse(
            Reverse.newBuilder()
                .addAllAddresses(addresses(id, b))
                .setLabel(100 * b + a)
                .setSrv6Sid("fc00:" + b + "::" + a))
        .build();
  }

  private static List<String> addresses(String link, int n) {
    return List.of("10.0." + link + "." + n, "fd00:" + link + "::" + n);
  }
}
