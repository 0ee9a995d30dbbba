package io.altpath.daemon.routing.impact;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.model.igp.view.ForwardingView;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The link state as it would be once the IGP had withdrawn the links that some failures take. */
public final class FailedSnapshot {
  private FailedSnapshot() {}

  /** A failed node stays, with no links, so that whatever names it is still understood. */
  public static Snapshot of(Snapshot now, List<Risk> failures) {
    Network network = now.network();
    Set<Risk> failed = Set.copyOf(failures);
    List<String> withdrawn =
        IntStream.range(0, network.links().size())
            .filter(link -> risks(network, link).anyMatch(failed::contains))
            .mapToObj(network::linkId)
            .toList();
    ForwardingView igp = now.igp() == null ? null : now.igp().without(Set.copyOf(withdrawn));
    LinkState state =
        now.state()
            .after(
                List.of(
                    new Update(
                        "", 0, false, withdrawn, List.of(), List.of(), List.of(), List.of(),
                        List.of())),
                igp);

    if (now.heldDown() == 0) {
      return Snapshot.hypothetical(state, state.network(), 0, igp);
    }
    List<Link> settledLinks =
        now.settled().links().stream()
            .filter(link -> state.network().linkIndex(link.id()) != Network.ABSENT)
            .toList();
    Network settled = state.network().withNodes(now.settled().nodes()).withLinks(settledLinks);
    return Snapshot.hypothetical(state, settled, now.heldDown(), igp);
  }

  private static Stream<Risk> risks(Network network, int link) {
    return Stream.concat(
        Stream.of(
            new Risk(Risk.Kind.LINK, link),
            new Risk(Risk.Kind.NODE, network.tail(2 * link)),
            new Risk(Risk.Kind.NODE, network.head(2 * link))),
        network.link(link).srlgs().stream().map(srlg -> new Risk(Risk.Kind.SRLG, srlg)));
  }
}
