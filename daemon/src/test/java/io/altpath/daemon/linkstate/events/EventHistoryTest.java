package io.altpath.daemon.linkstate.events;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Journal;
import io.altpath.daemon.model.commands.CarrierChange;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.v1.UpdateRequest;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class EventHistoryTest {
  private long nowNs;
  private final Conductor conductor =
      new Conductor(Batches.state(THREE_WAYS), Journal.NONE, () -> nowNs);
  private final EventHistory history = conductor.events();

  @Test
  void tellsOfFailuresReturnsAndHoldDownsWithTheirCauses() {
    send(Batches.available("sa", 5));
    send(
        Batches.change("sa", change -> change.setFrom("a").setDown(true)).toBuilder()
            .setOrigin("probe")
            .build());
    send(Batches.up("sa"));
    nowNs += Duration.ofSeconds(2).toNanos();
    conductor.work();
    conductor.submit(new CarrierChange(Set.of("sb")));
    conductor.submit(new FeedUpdate("igp", false, List.of("sc"), List.of(), List.of(), List.of()));
    send(Batches.nodeDown("c", true));
    assertEquals(
        List.of(
            "2 LINK_DOWN sa: link sa is down from a (a client, origin probe)",
            "3 LINK_UP sa: link sa is up from a, and held down for 2 s (a client)",
            "3 LINK_SETTLED sa: link sa has sat out its hold-down (hold-down)",
            "4 LINK_DOWN sb: link sb is down (carrier)",
            "5 LINK_DOWN sc: link sc is gone (igp)",
            "6 NODE_DOWN c: node c is down (a client)"),
        history.after(0, Integer.MAX_VALUE).events().stream()
            .map(
                e ->
                    "%d %s %s: %s (%s)"
                        .formatted(e.generation(), e.kind(), e.subject(), e.message(), e.cause()))
            .toList());
  }

  @Test
  void aRefusedBatchLeavesNoEvent() {
    send(Batches.together(Batches.down("sa"), Batches.down("nowhere")));
    assertEquals(List.of(), history.after(0, Integer.MAX_VALUE).events());
  }

  @Test
  void aFloodKeepsOtherTopicsAndSaysWhatItDropped() {
    history.record(EventKind.RELOAD, "", "signal", "reloaded");
    int flood = 50_000;
    for (int i = 0; i < flood; i++) {
      history.record(EventKind.LINK_DOWN, "sa", "carrier", "link sa is down");
    }
    List<Event> events = history.after(0, Integer.MAX_VALUE).events();
    assertTrue(events.size() < 6000);
    assertEquals(flood + 1, history.dropped() + events.size() - 1);
    assertEquals(
        history.dropped() + " events up to this time are no longer kept", events.get(1).message());
    assertEquals(EventKind.RELOAD, events.get(0).kind());
    assertEquals(
        List.of(EventKind.LINK_DOWN),
        history.after(flood, Integer.MAX_VALUE).events().stream().map(Event::kind).toList());
  }

  private void send(UpdateRequest batch) {
    Batches.submit(conductor, batch);
    conductor.work();
  }
}
