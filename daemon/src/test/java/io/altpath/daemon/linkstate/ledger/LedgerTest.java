package io.altpath.daemon.linkstate.ledger;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Journal;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.linkstate.ledger.Admission.Decision;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.graph.ArcState;
import io.altpath.graph.Network;
import io.altpath.route.NoPath;
import io.altpath.route.Path;
import io.altpath.v1.Link;
import io.altpath.v1.NodeChange;
import io.altpath.v1.UpdateRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each of the three ways from s to t has 100 Mb/s, and an admission takes 1 ms on the clock. */
class LedgerTest {
  private static final LinkState THREE_WAYS = Batches.state(Batches.THREE_WAYS);
  private static final long MBPS = 1_000_000;

  private Instant now = Instant.parse("2030-01-01T00:00:00Z");
  private long nowNs;
  private int admissions;
  private boolean knowsServices = true;
  private final List<String> story = new ArrayList<>();
  private final Conductor conductor =
      new Conductor(
          THREE_WAYS,
          (commands, after) -> story.add("journal"),
          MemoryAccount.ofHeap(),
          () -> 0,
          () -> now);
  private final Reservations reservations =
      new Reservations(
          conductor,
          List.of(),
          this::admit,
          (terms, admitted) -> () -> nowNs += 1_000_000,
          () -> nowNs);

  @BeforeEach
  void setStage() {
    conductor.setStage(reservations);
    conductor.work();
  }

  @Test
  void aFailureIsPublishedBeforeItsCallsAreAdmittedAgain() {
    reserve(50, MBPS, null);
    List<Integer> admissionsAtNews = new ArrayList<>();
    conductor.onChange(() -> admissionsAtNews.add(admissions));
    send(Batches.down("sa"));
    assertEquals(0, admissionsAtNews.get(0));
    assertEquals(2, admissions);

    // Nor does the next one wait, though it changes the indices.
    send(Batches.together(Batches.down("sb"), Batches.add("ab a b 1")));
    assertEquals(4, admissions);
  }

  @Test
  void requestsWaitUntilTheDisplacedCallsAreAdmittedOldestFirst() {
    reserve(50, MBPS, null);
    send(
        Batches.together(
            Batches.down("sa"),
            Batches.down("sc"),
            Batches.change("bt", change -> change.setCapacityMbps(30))));
    send(Batches.add("ab a b 1"));
    List<String> expected = new ArrayList<>(Collections.nCopies(30, "sb bt"));
    expected.addAll(Collections.nCopies(20, ""));
    assertEquals(expected, ways());
    assertEquals(List.of(0L, 30 * MBPS), List.of(bookedBps("at"), bookedBps("sb")));
  }

  @Test
  void theLinksHearOfReadmissionsNowAndThenAndAtTheEnd() {
    reserve(50, MBPS, null);
    Set<Long> seen = new LinkedHashSet<>();
    conductor.onChange(() -> seen.add(bookedBps("sb") / MBPS));
    send(Batches.down("sa"));
    for (int round = 0; round < 100 && conductor.work() == 0; round++) {
      assertEquals(50, reservations.count());
    }
    assertEquals(List.of(0L, 2L, 34L, 50L), List.copyOf(seen));
  }

  @Test
  void noPublishedStateLacksTheBookings() {
    reserve(40, MBPS, null);
    List<Long> seen = new ArrayList<>();
    conductor.onChange(() -> seen.add(bookedBps("sa")));
    send(Batches.metric("sa", 3));
    send(Batches.add("sa s a 4"));
    send(
        UpdateRequest.newBuilder()
            .setReplace(true)
            .addAllLinks(Batches.THREE_WAYS.getLinksList())
            .build());
    assertEquals(Collections.nCopies(3, 40 * MBPS), seen);
  }

  @Test
  void aCallIsFoundOnItsLinksAfterTheyGetNewIndices() {
    send(Batches.down("sa"));
    reserve(3, MBPS, null);
    ask(
        (Reservations.Caller<List<String>> caller) ->
            reservations.release(Set.of("call1"), caller));
    send(Batches.remove("sa"));
    assertEquals(List.of("sb bt", "sb bt"), ways());
    assertEquals(0, admissions);

    // The same id, but it leads elsewhere.
    send(Batches.together(Batches.add("bt b a 1"), Batches.down("sb")));
    assertEquals(List.of("sc ct", "sc ct"), ways());
    assertEquals(
        List.of(0L, 0L, 2 * MBPS), List.of(bookedBps("sb"), bookedBps("bt"), bookedBps("ct")));
  }

  @Test
  void theLinksHaveBookedJustWhatTheCallsHoldThroughRandomChanges() {
    Random random = new Random(1);
    long moved = 0;
    for (int step = 0; step < 1500; step++) {
      String id = "call" + random.nextInt(40);
      Link link = Batches.THREE_WAYS.getLinks(random.nextInt(Batches.THREE_WAYS.getLinksCount()));
      if (conductor.state().network().linkIndex(link.getId()) == Network.ABSENT) {
        send(UpdateRequest.newBuilder().addLinks(link).build());
      }
      CallTerms terms = new CallTerms("s", "t", "default", "", (1 + random.nextInt(9)) * MBPS);
      admissions = 0;
      switch (random.nextInt(12)) {
        case 0 -> send(Batches.remove(link.getId()));
        case 1 -> send(Batches.down(link.getId()));
        case 2 -> send(Batches.change(link.getId(), each -> each.setCapacityMbps(20)));
        case 3, 4, 5 -> send(UpdateRequest.newBuilder().addLinks(link).build());
        case 6 -> this.<List<String>>ask(caller -> reservations.release(Set.of(id), caller));
        default ->
            this.<Decision>ask(caller -> reservations.reserve(id, state -> terms, null, caller));
      }
      Map<String, Long> usedBps = new HashMap<>();
      this.<Iterator<Reservations.Listed>>ask(reservations::list)
          .forEachRemaining(
              each -> {
                assertEquals(each.reservation().isStranded(), each.path() == null);
                each.reservation()
                    .links()
                    .forEach(
                        used ->
                            usedBps.merge(
                                used, each.reservation().terms().bandwidthBps(), Long::sum));
              });
      moved += admissions > 5 ? 1 : 0;
      Network network = conductor.state().network();
      for (int index = 0; index < network.links().size(); index++) {
        long bps = usedBps.getOrDefault(network.linkId(index), 0L);
        ArcState state = network.state(2 * index);
        assertEquals(bps, bookedBps(network.linkId(index)), "step " + step);
        assertTrue(bps <= (state.down() ? 0 : state.capacityBps()), "step " + step);
      }
    }
    assertTrue(moved > 50, moved + " steps moved many calls");
  }

  @Test
  void anOverloadedNodeDisplacesOnlyTheCallsThatPassThroughIt() {
    reserve(1, MBPS, null);
    for (String node : List.of("s", "t", "a")) {
      assertEquals(0, admissions);
      send(
          UpdateRequest.newBuilder()
              .addNodeChanges(NodeChange.newBuilder().setId(node).setOverloaded(true))
              .build());
    }
    assertEquals(1, admissions);
  }

  @Test
  void strandedCallsOfTheSameTermsShareOneSearch() {
    reserve(100, MBPS, null);
    send(Batches.nodeDown("t", true));
    assertEquals(Collections.nCopies(100, ""), ways());
    assertEquals(1, admissions);
  }

  @Test
  void strandedCallsLeaveTheThreadIdleMostOfTheTime() {
    for (int i = 0; i < 20; i++) {
      reserve("call" + i, new CallTerms("s", "t", "default", "", 1 + i), null);
    }
    send(Batches.nodeDown("t", true));
    ways();
    nowNs += Duration.ofSeconds(1).toNanos();
    admissions = 0;
    send(Batches.available("sa", 50));
    assertEquals(Duration.ofMillis(3).toNanos(), conductor.work());
    assertEquals(1, admissions);
  }

  @Test
  void leasesThatEndTogetherTakeTheirTurns() {
    reserve(50, MBPS, Duration.ofSeconds(1));
    now = now.plusSeconds(1);
    assertEquals(0, conductor.work());
    assertEquals(48, reservations.count());
    assertEquals(List.of(), ways());
  }

  @Test
  void aCallWhoseServiceHasGoneIsAdmittedAgainWithoutIt() {
    reserve("call", new CallTerms("s", "t", "default", "video", MBPS), null);
    knowsServices = false;
    send(Batches.down("sa"));
    assertEquals(List.of("sb bt"), ways());
  }

  @Test
  void aFullAccountDoesNotRefuseWhatTheLedgerHasDone() {
    Conductor full =
        new Conductor(THREE_WAYS, Journal.NONE, new MemoryAccount(1000), () -> 0, () -> now);
    var answer =
        full.submit(new BookingChange(List.of(), List.of(), Map.of("sa", new Booked(1, 0))));
    full.work();
    assertEquals(1, answer.join().generation());
  }

  @Test
  void aPathThatMovesWaitsNeitherForTheJournalNorForDisplacedCalls() {
    reserve(50, MBPS, null);
    story.clear();
    book("pcep:1", 50, "sa at");
    conductor.work();
    assertEquals(List.of("journal", "pcep:1 takes 0"), story);

    story.clear();
    book("pcep:1", 50, "sa at", "sb bt");
    book("pcep:2", 51, "sb bt", "sc ct");
    send(Batches.remove("at"));
    assertEquals(List.of("pcep:1 takes 1", "journal"), story);
    assertEquals(Collections.nCopies(50, "sb bt"), ways());
    assertEquals(
        List.of(0L, 100 * MBPS, 51 * MBPS),
        List.of(bookedBps("sa"), bookedBps("sb"), bookedBps("sc")));
  }

  @Test
  void aFallOfCapacityDisplacesCallsAndThenTheNewestPaths() {
    reserve(1, 10 * MBPS, null);
    for (String id : List.of("pcep:old", "pcep:new")) {
      now = now.plusSeconds(1);
      book(id, 40, "sa at");
      conductor.work();
    }
    story.clear();
    send(Batches.change("at", change -> change.setCapacityMbps(45)));
    assertEquals(List.of("journal", "pcep:new is lost"), story);
    assertEquals(List.of("sb bt"), ways());
    assertEquals(40 * MBPS, bookedBps("sa"));
  }

  @Test
  void anAbandonedBookingEndsUnlessItIsClaimed() {
    book("pcep:1", 10, "sa at");
    book("pcep:2", 20, "sa at");
    reservations.paths().abandon("pcep:1");
    reservations.paths().abandon("pcep:2");
    reservations.paths().claim("pcep:2");
    assertEquals(PathBookings.GRACE_NS, conductor.work());
    assertEquals(30 * MBPS, bookedBps("sa"));
    nowNs += PathBookings.GRACE_NS;
    conductor.work();
    assertEquals(20 * MBPS, bookedBps("sa"));
  }

  private void book(String id, long mbps, String... ways) {
    List<List<String>> links = Arrays.stream(ways).map(way -> List.of(way.split(" "))).toList();
    reservations
        .paths()
        .book(
            new PathBookings.Request(id, "s", "t", mbps * MBPS, links, false),
            way -> story.add(id + " takes " + way),
            () -> story.add(id + " is lost"));
  }

  private Decision admit(CallTerms terms, Admission.Room room) {
    if (!knowsServices && !terms.service().isEmpty()) {
      throw new BadInputException("unknown service");
    }
    admissions++;
    nowNs += 1_000_000;
    Network network = room.snapshot().network();
    for (String via : List.of("a", "b", "c")) {
      int[] arcs = {2 * network.linkIndex("s" + via), 2 * network.linkIndex(via + "t")};
      if (Arrays.stream(arcs)
          .allMatch(
              arc ->
                  arc >= 0
                      && !network.state(arc).down()
                      && !network.node(network.head(arc)).down()
                      && room.has(arc, terms.bandwidthBps()))) {
        return new Decision(Path.of(network, arcs, 2, null), null);
      }
    }
    return new Decision(null, new NoPath(NoPath.Reason.BANDWIDTH, "full"));
  }

  private void reserve(int calls, long bps, Duration lease) {
    for (int i = 0; i < calls; i++) {
      reserve("call" + i, new CallTerms("s", "t", "default", "", bps), lease);
    }
    admissions = 0;
  }

  private void reserve(String id, CallTerms terms, Duration lease) {
    Decision decision = ask(caller -> reservations.reserve(id, state -> terms, lease, caller));
    assertNotNull(decision.path());
  }

  private List<String> ways() {
    List<String> ways = new ArrayList<>();
    this.<Iterator<Reservations.Listed>>ask(reservations::list)
        .forEachRemaining(
            each -> ways.add(each.path() == null ? "" : String.join(" ", each.path().linkIds())));
    return ways;
  }

  private <T> T ask(Consumer<Reservations.Caller<T>> request) {
    List<T> answers = new ArrayList<>();
    request.accept(
        new Reservations.Caller<>() {
          @Override
          public void answer(T result, Snapshot snapshot) {
            answers.add(result);
          }

          @Override
          public void refuse(RuntimeException cause) {
            throw cause;
          }
        });
    for (int round = 0; round < 1000 && answers.isEmpty(); round++) {
      conductor.work();
    }
    return answers.get(0);
  }

  /** Holds that one round answers it. */
  private void send(UpdateRequest batch) {
    var answer = Batches.submit(conductor, batch);
    conductor.work();
    assertNotNull(answer.getNow(null));
  }

  private long bookedBps(String link) {
    LinkState state = conductor.state();
    return state.layers().links().get(state.network().linkIndex(link)).booked().forwardBps();
  }
}
