package io.altpath.daemon.linkstate;

import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.NodeChange;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** Short ways to write networks and updates. */
public final class Batches {
  /**
   * Three ways from s to t, of metrics 20, 30 and 40.
   *
   * <pre>
   *     sa ── a ── at
   *   s sb ── b ── bt t
   *     sc ── c ── ct
   * </pre>
   */
  public static final Topology THREE_WAYS =
      network("sa s a 10", "at a t 10", "sb s b 15", "bt b t 15", "sc s c 20", "ct c t 20");

  private Batches() {}

  public static LinkState state(Topology topology) {
    return LinkState.of(
        TopologyMessages.toRecord(TopologyMessages.resolve(topology, new Warnings())));
  }

  /**
   * Sends a batch as the API does, and returns its answer, which is due after the conductor's next
   * round.
   */
  public static CompletableFuture<Receipt> submit(Conductor conductor, UpdateRequest batch) {
    CompletableFuture<Receipt> answer = new CompletableFuture<>();
    conductor.offer(
        () -> UpdateMessages.toUpdate(batch),
        new UpdateSender() {
          @Override
          public void acknowledge(Receipt receipt) {
            answer.complete(receipt);
          }

          @Override
          public void refuse(RuntimeException cause) {
            answer.completeExceptionally(cause);
          }
        });
    return answer;
  }

  public static Topology network(String... links) {
    Topology.Builder topology = Topology.newBuilder();
    for (String link : links) {
      topology.addLinks(link(link));
    }
    return topology.build();
  }

  /** Reads "id from to metric". Each link has 100 Mb/s and takes 1 ms. */
  public static Link link(String text) {
    String[] words = text.split(" ");
    return Link.newBuilder()
        .setId(words[0])
        .setFrom(words[1])
        .setTo(words[2])
        .setMetric(Integer.parseInt(words[3]))
        .setCapacityMbps(100)
        .setDelayMs(1)
        .build();
  }

  /** A grid whose nodes are n0, n1, ... row by row, and whose links are l0, l1, .... */
  public static Topology grid(int rows, int columns) {
    Topology.Builder grid = Topology.newBuilder();
    for (int node = 0; node < rows * columns; node++) {
      for (int next : new int[] {node % columns + 1 < columns ? node + 1 : -1, node + columns}) {
        if (next >= 0 && next < rows * columns) {
          int index = grid.getLinksCount();
          grid.addLinks(link("l%d n%d n%d %d".formatted(index, node, next, 1 + index * 7 % 10)));
        }
      }
    }
    return grid.build();
  }

  public static UpdateRequest change(String link, UnaryOperator<LinkChange.Builder> change) {
    return UpdateRequest.newBuilder()
        .addLinkChanges(change.apply(LinkChange.newBuilder().setId(link)))
        .build();
  }

  public static UpdateRequest down(String link) {
    return change(link, change -> change.setDown(true));
  }

  public static UpdateRequest up(String link) {
    return change(link, change -> change.setDown(false));
  }

  public static UpdateRequest metric(String link, int metric) {
    return change(link, change -> change.setMetric(metric));
  }

  public static UpdateRequest available(String link, double mbps) {
    return change(link, change -> change.setAvailableMbps(mbps));
  }

  public static UpdateRequest nodeDown(String node, boolean down) {
    return UpdateRequest.newBuilder()
        .addNodeChanges(NodeChange.newBuilder().setId(node).setDown(down))
        .build();
  }

  public static UpdateRequest add(String link) {
    return UpdateRequest.newBuilder().addLinks(link(link)).build();
  }

  public static UpdateRequest remove(String link) {
    return UpdateRequest.newBuilder().addRemoveLinks(link).build();
  }

  public static UpdateRequest removeNode(String node) {
    return UpdateRequest.newBuilder().addRemoveNodes(node).build();
  }

  public static UpdateRequest together(UpdateRequest... batches) {
    UpdateRequest.Builder all = UpdateRequest.newBuilder();
    for (UpdateRequest batch : batches) {
      all.mergeFrom(batch);
    }
    return all.build();
  }
}
