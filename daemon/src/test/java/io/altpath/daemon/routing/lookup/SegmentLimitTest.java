package io.altpath.daemon.routing.lookup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.Link;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * The path s a b t is the IGP's, c is the way round a and b, and the short cut from a to t is down.
 */
class SegmentLimitTest {
  private static final String TWO = RoutingFixture.BY_METRIC + "paths = 1\nmax_segments = 2\n";
  private static final Topology NETWORK =
      Topology.newBuilder()
          .addNodes(
              Node.newBuilder()
                  .setId("s")
                  .setSidIndex(0)
                  .addSrgb(block(100, 2))
                  .addSrgb(block(500, 8)))
          .addNodes(node("a", 1))
          .addNodes(node("b", 2))
          .addNodes(node("c", 3))
          .addNodes(node("t", 4))
          .addLinks(link("s", "a", 1))
          .addLinks(link("a", "b", 1))
          .addLinks(link("b", "t", 1))
          .addLinks(link("s", "c", 5))
          .addLinks(link("c", "t", 5))
          .addLinks(shortCut().setDown(true))
          .build();

  private final RoutingFixture rig = new RoutingFixture(NETWORK, TWO);

  @Test
  void aLabelCountsThroughItsReadersBlocks() {
    assertEquals("t 502", list(rig.atOnce()));
  }

  @Test
  void aLinkThatComesUpDivertsAListAtOnceThoughItIsHeldDown() {
    rig.update(UpdateRequest.newBuilder().addLinks(shortCut()).build());
    assertTrue(rig.conductor.snapshot().heldDown() > 0);
    assertNull(rig.lookups.fromTables(RoutingFixture.TO_T));
    assertEquals("b 500, bt 901", list(rig.lookup(RoutingFixture.to("t"))));
    rig.pass(100);
    assertEquals("b 500, bt 901", list(rig.atOnce()));
  }

  @Test
  void aMetricThatMakesATieDoesNotWaitForThePeriod() {
    rig.update(UpdateRequest.newBuilder().addLinks(link("b", "t", 1).setIgpMetric(8)).build());
    assertEquals("sa 901, t 1004", list(rig.lookup(RoutingFixture.to("t"))));
    rig.pass(100);
    assertFalse(rig.atOnce().getComputed());
  }

  @Test
  void aBackupNeedsNoSearchAfterTheIgpLosesALink() {
    rig.update(UpdateRequest.newBuilder().addLinks(link("a", "b", 1).setDown(true)).build());
    assertEquals("sc 905, ct 905", list(rig.atOnce()));
    rig.pass(100);
    assertEquals("t 502", list(rig.atOnce()));
  }

  @Test
  void noPathNamesTheLimitThatWouldDo() {
    LookupResponse answer =
        new RoutingFixture(NETWORK, TWO.replace("= 2", "= 1"))
            .lookup(RoutingFixture.to("t").addFailedLinks("ab"));
    assertEquals("segments", answer.getNoPath().getReason());
    assertEquals(
        "no path from s to t fits the limit of 1 segment; the shortest list has 2",
        answer.getNoPath().getMessage());
  }

  @Test
  void aSplitRefusesTheLimitByName() {
    String split = "[class.both]\nkind = \"split\"\nmax_segments = 3\n";
    String message =
        assertThrows(BadInputException.class, () -> new RoutingFixture(NETWORK, TWO + split))
            .getMessage();
    assertTrue(
        message.contains("max_segments") && message.contains("does not apply to splits"), message);
  }

  private static String list(LookupResponse answer) {
    return answer.getPath().getSegmentsList().stream()
        .map(each -> each.getNode() + each.getLink() + " " + each.getLabel())
        .collect(Collectors.joining(", "));
  }

  private static Node.LabelBlock.Builder block(int first, int size) {
    return Node.LabelBlock.newBuilder().setFirst(first).setSize(size);
  }

  private static Node.Builder node(String id, int index) {
    return Node.newBuilder().setId(id).setSidIndex(index).addSrgb(block(1000 * index, 10));
  }

  private static Link.Builder shortCut() {
    return link("a", "t", 50).setIgpMetric(2);
  }

  private static Link.Builder link(String from, String to, int metric) {
    return Link.newBuilder()
        .setId(from + to)
        .setFrom(from)
        .setTo(to)
        .setMetric(metric)
        .setLabel(900 + metric);
  }
}
