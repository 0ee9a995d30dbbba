package io.altpath.daemon.api.server;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import io.altpath.daemon.support.input.Suggestions;
import io.altpath.v1.LspStatus;
import io.altpath.v1.PeerStatus;
import io.altpath.v1.PeersRequest;
import io.altpath.v1.PeersResponse;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongConsumer;

/** Answers the call Peers. It waits for the PCE, so no event loop calls. */
final class PeerCalls {
  private static final long HEAP_BYTES_PER_PATH = 1024;

  private PeerCalls() {}

  /** Returns the peers and then their paths, having told {@code reserve} of the heap they take. */
  static Iterator<PeersResponse> answer(
      Backend backend, PeersRequest request, LongConsumer reserve) {
    List<PeerStatus> all = backend.status().get().getPeersList();
    String name = request.getName();
    List<PeerStatus> peers =
        all.stream().filter(peer -> name.isEmpty() || peer.getName().equals(name)).toList();
    if (peers.isEmpty() && !name.isEmpty()) {
      throw Suggestions.unknown("peer", name, Lists.transform(all, PeerStatus::getName));
    }
    reserve.accept(
        HEAP_BYTES_PER_PATH
            * peers.stream()
                .flatMap(peer -> peer.getPathsMap().values().stream())
                .mapToLong(count -> count)
                .sum());
    Iterator<LspStatus> paths =
        backend.pce().get().stream().flatMap(pce -> pce.paths(name).stream()).iterator();
    return Iterators.concat(
        Iterators.singletonIterator(PeersResponse.newBuilder().addAllPeers(peers).build()),
        new ResponseChunks<>(
            paths, chunk -> PeersResponse.newBuilder().addAllPaths(chunk).build()));
  }
}
