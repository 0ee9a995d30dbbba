package io.altpath.daemon.routing.lookup;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Path;
import io.altpath.v1.Reverse;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The first segment in a network shows at once, whether it came at the start or by an update. */
class SegmentsTest {
  private static final Topology LINE =
      Topology.newBuilder()
          .addNodes(node("s"))
          .addNodes(node("a"))
          .addNodes(node("t"))
          .addLinks(link("s", "a"))
          .addLinks(link("a", "t"))
          .build();

  @Test
  void nextHopsShow() {
    Reverse.Builder back = Reverse.newBuilder().addAddresses("10.0.0.2");
    assertShows("10.0.0.2", Path::getNextHopsList, with(0, link("s", "a").setReverse(back)));
    Link.Builder turned = link("s", "a").setFrom("a").setTo("s").addAddresses("10.0.0.2");
    assertShows("10.0.0.2", Path::getNextHopsList, with(0, turned));
  }

  @Test
  void labelsShow() {
    assertShows(100, Path::getLabelsList, with(1, link("a", "t").setLabel(100)));
    Reverse.Builder back = Reverse.newBuilder().setLabel(100);
    Link.Builder turned = link("a", "t").setFrom("t").setTo("a").setReverse(back);
    assertShows(100, Path::getLabelsList, with(1, turned));
  }

  @Test
  void theSidOfANeighbourShows() {
    RoutingFixture rig = new RoutingFixture(LINE, RoutingFixture.BY_METRIC);
    rig.update(UpdateRequest.newBuilder().addNodes(node("a").setSrv6Sid("fc00::a")).build());
    assertEquals(
        List.of("fc00::a"), rig.lookup(RoutingFixture.to("a")).getPath().getSrv6SidsList());
  }

  private static void assertShows(Object segment, Function<Path, List<?>> field, Topology changed) {
    assertEquals(
        List.of(segment),
        field.apply(new RoutingFixture(changed, RoutingFixture.BY_METRIC).atOnce().getPath()));
    RoutingFixture rig = new RoutingFixture(LINE, RoutingFixture.BY_METRIC);
    assertEquals(List.of(), field.apply(rig.atOnce().getPath()));
    rig.update(UpdateRequest.newBuilder().addAllLinks(changed.getLinksList()).build());
    assertEquals(List.of(segment), field.apply(rig.atOnce().getPath()));
  }

  private static Topology with(int index, Link.Builder link) {
    return LINE.toBuilder().setLinks(index, link).build();
  }

  private static Node.Builder node(String id) {
    return Node.newBuilder().setId(id);
  }

  private static Link.Builder link(String from, String to) {
    return Link.newBuilder().setId(from + to).setFrom(from).setTo(to);
  }
}
