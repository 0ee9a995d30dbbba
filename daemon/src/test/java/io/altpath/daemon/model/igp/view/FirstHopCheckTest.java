package io.altpath.daemon.model.igp.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import com.google.common.base.Splitter;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import io.altpath.daemon.model.igp.view.ModelNetwork.Owner;
import io.altpath.daemon.model.igp.view.ModelNetwork.Wire;
import io.altpath.daemon.support.net.Prefix;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FirstHopCheckTest {
  private static final String PREFIX = "10.9.0.0/24";
  private static final String DIAMOND = "ab:10 bd:10 ac:15 cd:15";

  @Test
  void acceptsACloserNeighbourAndNamesItsWay() {
    Ways ways = check(view(DIAMOND, "d=" + PREFIX), "a", PREFIX).from("c");
    assertNull(ways.objection());
    assertEquals(Set.of(new Hop("cd", "c", "d")), ways.hops());
    assertEquals(Set.of("d"), ways.ends());
  }

  @Test
  void refusesANeighbourThatHandsPacketsBackOnOneOfItsEqualWays() {
    assertEquals(
        "c would send packets for 10.9.0.0/24 back through this router",
        check(view("ad:10 ac:10 cd:20", "d=" + PREFIX), "a", PREFIX).from("c").objection());
  }

  @Test
  void letsOnlyOneOfTwoEquallyCloseRoutersUseTheOther() {
    ForwardingView view = view("ab:10 ad:10 bd:10", "d=" + PREFIX);
    assertNull(check(view, "b", PREFIX).from("a").objection());
    assertEquals(
        "b is no closer to 10.9.0.0/24 by IGP metric, so packets could loop",
        check(view, "a", PREFIX).from("b").objection());
  }

  @Test
  void judgesEachMoreSpecificRouteByItself() {
    ForwardingView view = view(DIAMOND + " ae:1", "d=10.9.0.0/16", "e=" + PREFIX, "c=10.9.2.0/24");
    FirstHopCheck check = check(view, "a", "10.9.0.0/16");
    assertNull(check.from("c").objection());
    assertEquals(Set.of(Prefix.parse("10.9.2.0/24")), check.moreSpecificsFrom("c").keySet());
    assertNull(check(view, "a", "10.9.1.0/24").from("c").objection());
  }

  @Test
  void passesOverACoveringPrefixThatNoAddressMatches() {
    ForwardingView view = view(DIAMOND + " ae:1", "e=0.0.0.0/0", "d=10.9.0.0/24", "d=10.9.1.0/24");
    assertNull(check(view, "a", "10.9.0.0/23").from("c").objection());
    assertNotNull(check(view, "a", "10.9.0.0/22").from("c").objection());
  }

  @Test
  void leavesOwnSubnetsAndUnroutedAddressesAlone() {
    FirstHopCheck own = check(view(DIAMOND, "d=10.8.0.0/15", "a=10.8.0.0/24"), "a", "10.8.0.0/15");
    assertEquals("[10.8.0.0/15] {}", own.outermost() + " " + own.moreSpecificsFrom("c"));
    assertNull(own.from("c").objection());
    FirstHopCheck part = check(view(DIAMOND, "d=" + PREFIX), "a", "10.0.0.0/8");
    assertEquals("[10.9.0.0/24]", part.outermost().toString());
    assertEquals(
        "this router delivers 10.9.0.0/24 itself",
        check(view(DIAMOND, "a=" + PREFIX), "a", PREFIX).objection());
    assertEquals(
        "the IGP has no route to 10.9.0.0/24",
        check(view(DIAMOND), "a", PREFIX).from("c").objection());
  }

  @Test
  void aNodeStandsInOnlyForWhatNobodyAdvertises() {
    List<Prefix> prefixes = List.of(Prefix.parse(PREFIX), Prefix.parse("fd00::/64"));
    assertEquals(Set.of("d"), view(DIAMOND).firstHops("a", prefixes, "d").from("c").ends());
    assertEquals(
        List.of("b", "d"),
        List.copyOf(view(DIAMOND, "b=" + PREFIX).firstHops("a", prefixes, "d").unsteered().ends()));
  }

  @Test
  void findsTheWorstOfExponentiallyManyWays() {
    PlainViewBuilder ladder = ForwardingView.builder().node("0", false, List.of());
    for (int i = 1; i <= 5000; i++) {
      ladder.node("" + i, false, List.of());
      ladder.direction("quick", "" + (i - 1), "" + i, 1).direction("slow", "" + (i - 1), "" + i, 1);
    }
    Ways ways = ladder.build().firstHops("0", List.of(Prefix.parse(PREFIX)), "5000").from("1");
    assertEquals(
        Collections.nCopies(4999, "slow"),
        ways.longest(hop -> hop.link().equals("slow") ? 2 : 1).stream().map(Hop::link).toList());
  }

  @Test
  void refusesWhereMetricsOfZeroLetTheIgpLoop() {
    assertEquals(
        "the IGP's own routes to 10.9.0.0/24 may loop",
        check(view("ab:5 bc:0 bd:1 cd:1", "d=" + PREFIX), "a", PREFIX).from("b").objection());
  }

  @Test
  void doesNotGuessBeyondItsAreas() {
    List<Wire> wires = List.of(new Wire(0, 1, 0, 1, 1), new Wire(1, 2, 1, 1, 1));
    Owner owner = new Owner(2, 1, Prefix.parse(PREFIX), RouteType.INTRA_AREA, 1);
    ForwardingView view =
        new ModelNetwork(Protocol.OSPF, 3, wires, Set.of(), List.of(owner)).view(0);
    assertEquals(
        "10.9.0.0/24 lies beyond the areas that this router sees",
        check(view, "r0", PREFIX).from("r1").objection());
    assertEquals(
        "r1 may reach 10.9.0.0/24 through an area that this router does not see",
        view.route("r1", owner.prefix()).doubt());
  }

  private static FirstHopCheck check(ForwardingView view, String router, String prefix) {
    return view.firstHops(router, List.of(Prefix.parse(prefix)), "");
  }

  /** Takes links as "ab:10", and prefixes as "a=10.0.0.0/8". */
  private static ForwardingView view(String links, String... prefixes) {
    PlainViewBuilder view = ForwardingView.builder();
    for (String node : List.of("a", "b", "c", "d", "e")) {
      view.node(
          node,
          false,
          Stream.of(prefixes)
              .filter(each -> each.startsWith(node))
              .map(each -> Prefix.parse(each.substring(2)))
              .toList());
    }
    for (String link : Splitter.on(' ').split(links)) {
      String id = link.substring(0, 2);
      long metric = Long.parseLong(link.substring(3));
      view.direction(id, id.substring(0, 1), id.substring(1), metric);
      view.direction(id, id.substring(1), id.substring(0, 1), metric);
    }
    return view.build();
  }
}
