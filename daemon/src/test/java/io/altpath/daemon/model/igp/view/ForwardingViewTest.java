package io.altpath.daemon.model.igp.view;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.model.igp.LinkStateDatabase.Protocol;
import io.altpath.daemon.model.igp.view.ModelNetwork.Owner;
import io.altpath.daemon.model.igp.view.ModelNetwork.Wire;
import io.altpath.daemon.support.net.Prefix;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ForwardingViewTest {
  private static final Prefix PREFIX = Prefix.parse("10.9.0.0/24");

  @Test
  void aDatabasesViewRoutesRoundALostLink() {
    List<Wire> triangle =
        List.of(new Wire(0, 2, 0, 1, 1), new Wire(0, 1, 0, 5, 5), new Wire(1, 2, 0, 5, 5));
    Owner owner = new Owner(2, 0, PREFIX, RouteType.INTRA_AREA, 0);
    assertRoutesRound(
        new ModelNetwork(Protocol.OSPF, 3, triangle, Set.of(), List.of(owner)).view(0));
  }

  @Test
  void aPlainViewRoutesRoundALostLink() {
    assertRoutesRound(
        ForwardingView.builder()
            .node("r0", false, List.of())
            .node("r1", false, List.of())
            .node("r2", false, List.of(PREFIX))
            .direction("direct", "r0", "r2", 1)
            .direction("out", "r0", "r1", 5)
            .direction("on", "r1", "r2", 5)
            .direction("direct", "r2", "r0", 1)
            .direction("on", "r2", "r1", 5)
            .build());
  }

  private static void assertRoutesRound(ForwardingView view) {
    String direct = view.route("r0", PREFIX).nextHops().get(0).link();
    assertEquals(10, view.without(Set.of(direct)).route("r0", PREFIX).cost());
    assertEquals(1, view.route("r0", PREFIX).cost());
  }
}
