package io.altpath.daemon.app;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Streams;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.v1.DrainRequest;
import io.altpath.v1.DrainResponse;
import io.altpath.v1.Event;
import io.altpath.v1.EventsRequest;
import io.altpath.v1.EventsResponse;
import io.altpath.v1.Topology;
import io.altpath.v1.UndrainRequest;
import io.grpc.Status.Code;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class OperationsTest {
  @TempDir Path directory;

  @Test
  void aDrainSaysWhatItMovedAndCutOff() {
    try (RunningDaemon running =
        new RunningDaemon(directory, THREE_WAYS, RunningDaemon.BY_METRIC)) {
      DrainResponse node = running.blocking.drain(DrainRequest.newBuilder().addNodes("a").build());
      assertEquals(List.of(1, 0), List.of(node.getMoved(), node.getCutOff()));
      assertEquals(running.way(), String.join(" ", node.getChanges(0).getAfter().getLinksList()));
      assertTrue(
          node.getDrains(0).getBy().contains(System.getProperty("user.name")), node::toString);

      DrainResponse links =
          running.blocking.drain(DrainRequest.newBuilder().addLinks("sc").addLinks("ct").build());
      assertEquals(List.of(0, 1), List.of(links.getMoved(), links.getCutOff()));
      assertEquals("c", links.getChanges(0).getTo());
      assertEquals(
          List.of(3, 0),
          List.of(
              running.daemon.status().getDrainsCount(), running.daemon.status().getLinksDown()));

      RunningDaemon.assertRefused(
          Code.INVALID_ARGUMENT,
          "unknown link",
          () ->
              running.blocking.undrain(
                  UndrainRequest.newBuilder().addLinks("sc").addLinks("zz").build()));
      assertEquals(3, running.daemon.status().getDrainsCount());
    }
  }

  @Test
  void aDrainOutlastsAChangedTopologyFile() {
    String toml = "state_dir = '" + directory.resolve("state") + "'\n" + RunningDaemon.BY_METRIC;
    try (RunningDaemon running = new RunningDaemon(directory, THREE_WAYS, toml)) {
      running.blocking.drain(DrainRequest.newBuilder().addLinks("sa").build());
    }
    Topology grown = THREE_WAYS.toBuilder().addLinks(Batches.link("ab a b 50")).build();
    try (RunningDaemon running = new RunningDaemon(directory, grown, toml)) {
      assertEquals(7, running.daemon.status().getLinks());
      assertEquals("sb bt", running.way());
    }
  }

  @Test
  void eventsAreFollowedAndNarrowed() {
    try (RunningDaemon running =
        new RunningDaemon(directory, THREE_WAYS, RunningDaemon.BY_METRIC)) {
      Iterator<EventsResponse> followed =
          running.blocking.events(
              EventsRequest.newBuilder().setFollow(true).addSubjects("sb").build());
      running.blocking.update(Batches.down("sa"));
      running.blocking.update(Batches.down("sb"));
      Event event = followed.next().getEvents(0);
      assertEquals(
          List.of("link-down", "sb", 2L),
          List.of(event.getKind(), event.getSubject(), event.getGeneration()));
      assertEquals(
          List.of("start", "link-down", "link-down"), kinds(running, EventsRequest.newBuilder()));
      var later = event.getTime().toBuilder().setSeconds(event.getTime().getSeconds() + 1);
      assertEquals(List.of(), kinds(running, EventsRequest.newBuilder().setSince(later)));
      assertEquals(3, kinds(running, EventsRequest.newBuilder().setUntil(later)).size());
    }
  }

  @Test
  void aLongHistoryComesWholeAndAccountsForWhatItDropped() {
    try (RunningDaemon running =
        new RunningDaemon(directory, THREE_WAYS, RunningDaemon.BY_METRIC)) {
      for (int i = 0; i < 20_000; i++) {
        running.daemon.events().record(EventKind.POLICY, "p", "test", "moved");
      }
      List<String> kinds = kinds(running, EventsRequest.newBuilder());
      assertEquals(List.of("start", "dropped", "policy"), kinds.subList(0, 3));
      assertEquals(
          20_000,
          Collections.frequency(kinds, "policy")
              + running.daemon.status().getCounters().getDroppedEvents());
    }
  }

  private static List<String> kinds(RunningDaemon running, EventsRequest.Builder request) {
    return Streams.stream(running.blocking.events(request.build()))
        .flatMap(part -> part.getEventsList().stream())
        .map(Event::getKind)
        .toList();
  }
}
