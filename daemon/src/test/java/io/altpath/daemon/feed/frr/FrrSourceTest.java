package io.altpath.daemon.feed.frr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.feed.Feed;
import io.altpath.daemon.files.frr.TeDatabaseSample;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.v1.Link;
import io.altpath.v1.LinkChange;
import io.altpath.v1.Node;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import io.altpath.v1.UpdateRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FrrSourceTest {
  private static final Set<String> SQUARE =
      Set.of(
          TeDatabaseSample.id(1, 2),
          TeDatabaseSample.id(2, 4),
          TeDatabaseSample.id(1, 3),
          TeDatabaseSample.id(3, 4));

  private final Conductor conductor = new Conductor(LinkState.EMPTY);
  private final List<String> routerIds = new ArrayList<>();
  private Path socket;
  private FakeFrr frr;
  private Feed feed;
  private long nowNs;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    socket = directory.resolve("vty");
    conductor.start();
    frr = new FakeFrr(socket, TeDatabaseSample.square());
    feed = feed("igp = 'ospf'");
    feed.work();
  }

  @AfterEach
  void stop() throws IOException {
    feed.close();
    frr.close();
    conductor.close();
  }

  @Test
  void learnsTheTopologyAndItsOwnIdAndThenSendsNothing() {
    long generation = conductor.state().generation();
    frr.show(TeDatabaseSample.square().shuffled(1));
    after(Duration.ofSeconds(5));
    assertEquals(SQUARE, linkIds());
    assertEquals(List.of("10.255.0.1"), routerIds);
    assertEquals(generation, conductor.state().generation());
    assertEquals("live", status().getState());
  }

  @Test
  void aLinkAppearsOnlyWhenItsReverseEdgeArrives() {
    TeDatabaseSample dump = TeDatabaseSample.square().edge(2, 3, "10.0.23.2", "10.0.23.3", "");
    show(dump);
    assertEquals(SQUARE, linkIds());
    show(dump.edge(3, 2, "10.0.23.3", "10.0.23.2", ""));
    assertTrue(linkIds().contains(TeDatabaseSample.id(2, 3)));
  }

  @Test
  void followsAnEdgeWhoseFarEndChanges() {
    TeDatabaseSample recabled =
        TeDatabaseSample.square().withoutEdge(2, 4).edge(2, 5, "10.0.24.2", "10.0.24.4", "");
    show(recabled);
    assertFalse(linkIds().contains(TeDatabaseSample.id(2, 4)));
    show(TeDatabaseSample.square());
    show(recabled.withoutEdge(4, 2).edge(5, 2, "10.0.24.4", "10.0.24.2", ""));
    assertEquals("10.255.0.5", link(2, 4).getTo());
  }

  @Test
  void dropsALinkThatOnlyTheTeDatabaseStillHas() {
    frr.reply(Igp.OSPF.showLinkStates(), TeDatabaseSample.square().withoutEdge(2, 4).routerLsas());
    feed.work();
    assertEquals(
        Set.of(TeDatabaseSample.id(1, 2), TeDatabaseSample.id(1, 3), TeDatabaseSample.id(3, 4)),
        linkIds());
  }

  @Test
  void removesARouterThatIsGone() {
    show(TeDatabaseSample.square().withoutRouter(4));
    assertEquals(3, conductor.state().network().nodes().size());
    assertEquals(2, linkIds().size());
  }

  @Test
  void aRouterAtTheMaximumCostCarriesNoTransit() {
    show(TeDatabaseSample.square().cost(0xFFFF));
    assertTrue(node(2).getOverloaded());
    show(TeDatabaseSample.square());
    assertFalse(node(2).getOverloaded());
  }

  @Test
  void keepsTheTopologyThroughARestartAndAHalfFilledDatabase() throws IOException {
    frr.close();
    after(Duration.ofMinutes(10));
    assertEquals("stale", status().getState());
    assertEquals("stale for 600 s", status().getSummary());
    assertEquals(SQUARE, linkIds());

    frr = new FakeFrr(socket, new TeDatabaseSample().link(1, 2).link(1, 3).link(3, 4));
    feed.work();
    assertEquals("settling", status().getState());
    assertEquals(SQUARE, linkIds());

    // What FRR has learnt again can fail as usual.
    show(new TeDatabaseSample().link(1, 2).link(1, 3).router(4));
    assertEquals(
        Set.of(TeDatabaseSample.id(1, 2), TeDatabaseSample.id(2, 4), TeDatabaseSample.id(1, 3)),
        linkIds());

    after(Duration.ofSeconds(61));
    assertEquals(Set.of(TeDatabaseSample.id(1, 2), TeDatabaseSample.id(1, 3)), linkIds());
    assertEquals("live", status().getState());
  }

  @Test
  void keepsTheTopologyWhenTheProtocolAloneRestarts() {
    frr.reply(Igp.OSPF.showLinkStates(), new TeDatabaseSample().router(1).routerLsas());
    feed.work();
    assertEquals(SQUARE, linkIds());
    show(TeDatabaseSample.square());
    assertEquals("live", status().getState());
  }

  @Test
  void trustsALongRunningFrrOverASavedStateAtOnce() throws IOException {
    Files.setLastModifiedTime(socket, FileTime.fromMillis(0));
    frr.show(TeDatabaseSample.square().withoutEdge(2, 4));
    restartFeed("igp = 'ospf'");
    assertEquals(3, linkIds().size());
  }

  @Test
  void ridesOutAnIsisRouterThatVanishesForAMoment() {
    restartFeed("igp = 'isis'");
    show(TeDatabaseSample.square().withoutRouter(2));
    after(Duration.ofMillis(100));
    assertEquals(SQUARE, linkIds());
    after(Duration.ofMillis(500));
    assertEquals(Set.of(TeDatabaseSample.id(1, 3), TeDatabaseSample.id(3, 4)), linkIds());
  }

  @Test
  void aRestartedIsisRouterThatHasNoIdYetIsNotANewOne() {
    String nameless = "{\"vertex-id\": 1, \"name\": \"r1\"}";
    frr.reply(Igp.ISIS.showTeDatabase(), "{\"ted\": {\"vertices\": [" + nameless + "]}}");
    frr.reply(Igp.ISIS.showOwnVertex(), nameless);
    restartFeed("igp = 'isis'");
    assertEquals(List.of("10.255.0.1"), routerIds);
    assertEquals(4, conductor.state().network().nodes().size());
    assertEquals(SQUARE, linkIds());
  }

  @Test
  void readsTheIsisOverloadBit() {
    frr.reply(
        Igp.ISIS.showLinkStates(),
        """
        LSP ID                  PduLen  SeqNumber   Chksum  Holdtime  ATT/P/OL
        r1.00-00             *    296   0x00000003  0xa9b0    1183    0/0/0
        r2.00-00                  296   0x00000003  0x799f    1160    0/0/1
        """);
    restartFeed("igp = 'isis'");
    assertEquals(List.of(false, true), List.of(node(1).getOverloaded(), node(2).getOverloaded()));
  }

  @Test
  void eachFieldKeepsTheValueChangedLast() {
    change(
        LinkChange.newBuilder().setId(TeDatabaseSample.id(1, 2)).setAvailableMbps(5).setDelayMs(7));
    show(new TeDatabaseSample().link(1, 2, "'delay': 3000").link(2, 4));
    after(Duration.ofSeconds(2));
    assertEquals(5, link(1, 2).getAvailableMbps());
    assertEquals(5, link(1, 2).getReverse().getAvailableMbps());
    assertEquals(3, link(1, 2).getDelayMs());
    assertEquals(3, link(1, 2).getReverse().getDelayMs());
  }

  @Test
  void aLinkTakenDownStaysDownThroughAFlapAndARestart() {
    change(LinkChange.newBuilder().setId(TeDatabaseSample.id(2, 4)).setDown(true));
    show(TeDatabaseSample.square().withoutEdge(2, 4));
    show(TeDatabaseSample.square());
    restartFeed("igp = 'ospf'");
    assertTrue(link(2, 4).getDown() && link(2, 4).getReverse().getDown());

    show(TeDatabaseSample.square().withoutEdge(2, 4));
    change(LinkChange.newBuilder().setId(TeDatabaseSample.id(2, 4)).setDown(false));
    after(Duration.ofSeconds(1));
    assertEquals(3, linkIds().size());
  }

  @Test
  void aWithdrawnLinkIsUnusableThoughTheOperatorHasOneDirectionDown() {
    change(
        LinkChange.newBuilder()
            .setId(TeDatabaseSample.id(2, 4))
            .setFrom("10.255.0.2")
            .setDown(true));
    show(TeDatabaseSample.square().withoutEdge(2, 4));
    assertFalse(linkIds().contains(TeDatabaseSample.id(2, 4)));
    show(TeDatabaseSample.square());
    assertEquals(
        List.of(true, false), List.of(link(2, 4).getDown(), link(2, 4).getReverse().getDown()));
  }

  @Test
  void leavesALinkOfTheApiAloneHoweverItsIdIsSpelt() {
    Link.Builder lookalike =
        Link.newBuilder()
            .setId("10.9.0.1-10.9.0.4")
            .setFrom("10.255.0.1")
            .setTo("10.255.0.4")
            .addAddresses("10.9.0.1");
    lookalike.getReverseBuilder().addAddresses("10.9.0.4");
    Batches.submit(conductor, UpdateRequest.newBuilder().addLinks(lookalike).build()).join();
    after(Duration.ofSeconds(61));
    assertTrue(linkIds().contains(lookalike.getId()));
  }

  @Test
  void restoresItsOwnLinksAndLeavesOthersAlone() {
    Link tunnel = Link.newBuilder().setId("t").setFrom("10.255.0.1").setTo("10.255.0.4").build();
    Batches.submit(
            conductor,
            UpdateRequest.newBuilder()
                .addRemoveLinks(TeDatabaseSample.id(1, 2))
                .addLinks(tunnel)
                .build())
        .join();
    after(Duration.ofSeconds(1));
    assertEquals(5, linkIds().size());
    show(TeDatabaseSample.square().withoutRouter(4));
    assertEquals(Set.of(TeDatabaseSample.id(1, 2), TeDatabaseSample.id(1, 3), "t"), linkIds());
  }

  @Test
  void laysTheConfigurationOverTheDatabase() {
    frr.show(new TeDatabaseSample().link(1, 2, "'admin-group': 6"));
    restartFeed(
        """
        igp = "ospf"
        groups.gold = 1
        node."10.255.0.2" = { name = "Lyon", srv6_sid = "fc00:2::d" }
        interface."10.0.12.1" = { srlgs = [9] }
        interface."10.0.12.2" = { srlgs = [7], srv6_sid = "fc00:2::1", addresses = ["fd00::2"] }
        interface."10.9.9.9" = { srlgs = [1] }
        """);
    assertEquals(List.of(7, 9), link(1, 2).getSrlgsList());
    assertEquals(List.of("gold", "2"), link(1, 2).getGroupsList());
    assertEquals("fc00:2::1", link(1, 2).getReverse().getSrv6Sid());
    assertEquals(List.of("10.0.12.2", "fd00::2"), link(1, 2).getReverse().getAddressesList());
    assertEquals("Lyon", node(2).getName());
    assertTrue(status().getSummary().endsWith("; configured, but not in the database: 10.9.9.9"));

    restartFeed("igp = 'ospf'");
    assertEquals(List.of(), link(1, 2).getSrlgsList());
    assertEquals("", node(2).getSrv6Sid());
  }

  @Test
  void oneBadEdgeSpoilsOnlyItsLink() {
    show(TeDatabaseSample.square().link(2, 3, "'delay': -1"));
    assertEquals(SQUARE, linkIds());
    assertTrue(status().getSummary().contains("delay: must be a whole number"));
  }

  @Test
  void aReplyThatIsNoDatabaseChangesNothing() {
    for (String reply :
        List.of("MPLS-TE is disabled for Area LAB\n", "", "{\"ted\": {\"edges\": [")) {
      frr.reply(Igp.OSPF.showTeDatabase(), reply);
      feed.work();
      assertEquals("stale", status().getState());
      assertEquals(SQUARE, linkIds());
    }
  }

  private Feed feed(String toml) {
    ConfigTable root = ConfigTable.parse("[frr]\nsocket = '" + socket + "'\n" + toml);
    FrrSettings settings = FrrSettings.read(root).orElseThrow();
    root.refuseUnknownKeys();
    return new Feed(
        settings.feed(), new FrrSource(settings), conductor, routerIds::add, () -> nowNs);
  }

  private void restartFeed(String toml) {
    feed.close();
    feed = feed(toml);
    feed.work();
  }

  private void show(TeDatabaseSample dump) {
    frr.show(dump);
    feed.work();
  }

  private void after(Duration pause) {
    nowNs += pause.toNanos();
    feed.work();
  }

  private void change(LinkChange.Builder change) {
    Batches.submit(conductor, UpdateRequest.newBuilder().addLinkChanges(change).build()).join();
  }

  private PartStatus status() {
    StatusResponse.Builder status = StatusResponse.newBuilder();
    feed.addTo(status);
    return status.getParts(0);
  }

  private Set<String> linkIds() {
    return conductor.state().topology().links().stream()
        .map(LinkRecord::id)
        .collect(Collectors.toSet());
  }

  private Link link(int a, int b) {
    return LinkMessages.toMessage(
        conductor.state().link(conductor.state().network().linkIndex(TeDatabaseSample.id(a, b))));
  }

  private Node node(int n) {
    return NodeMessages.toMessage(
        conductor.state().node(conductor.state().network().nodeIndex("10.255.0." + n)));
  }
}
