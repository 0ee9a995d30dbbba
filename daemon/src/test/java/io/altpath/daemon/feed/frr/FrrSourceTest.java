package io.altpath.daemon.feed.frr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.feed.Feed;
import io.altpath.daemon.files.lsdb.IsisDatabase;
import io.altpath.daemon.files.lsdb.LsaType;
import io.altpath.daemon.files.lsdb.SavedLab;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.igp.view.Hop;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.net.Prefix;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FrrSourceTest {
  private static final Set<String> SQUARE =
      Set.of(IgpSample.id(1, 2), IgpSample.id(2, 4), IgpSample.id(1, 3), IgpSample.id(3, 4));

  private final Conductor conductor = new Conductor(LinkState.EMPTY);
  private final List<String> routerIds = new ArrayList<>();
  private Path socket;
  private FakeFrr frr;
  private Feed feed;
  private long nowNs;

  /** It moves a little with each look, so that reading takes time. */
  private long sourceNs;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    socket = directory.resolve("vty");
    conductor.start();
    frr = new FakeFrr(socket, IgpSample.square());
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
    frr.show(IgpSample.square().shuffled(1));
    after(Duration.ofSeconds(5));
    assertEquals(SQUARE, linkIds());
    assertEquals(List.of("10.255.0.1"), routerIds);
    assertEquals(generation, conductor.state().generation());
    assertEquals("live", status().getState());
  }

  @Test
  void aLinkAppearsOnlyWhenItsReverseEdgeArrives() {
    IgpSample dump = IgpSample.square().edge(2, 3, "10.0.23.2", "10.0.23.3");
    show(dump);
    assertEquals(SQUARE, linkIds());
    show(dump.edge(3, 2, "10.0.23.3", "10.0.23.2"));
    assertTrue(linkIds().contains(IgpSample.id(2, 3)));
  }

  @Test
  void followsAnEdgeWhoseFarEndChanges() {
    IgpSample recabled = IgpSample.square().withoutEdge(2, 4).edge(2, 5, "10.0.24.2", "10.0.24.4");
    show(recabled);
    assertFalse(linkIds().contains(IgpSample.id(2, 4)));
    show(IgpSample.square());
    show(recabled.withoutEdge(4, 2).edge(5, 2, "10.0.24.4", "10.0.24.2"));
    assertEquals("10.255.0.5", link(2, 4).getTo());
  }

  @ParameterizedTest
  @EnumSource
  void dropsALinkThatOnlyOneEndStillLists(Igp igp) {
    restartFeed(igp);
    show(IgpSample.square().withoutEdge(2, 4));
    assertEquals(Set.of(IgpSample.id(1, 2), IgpSample.id(1, 3), IgpSample.id(3, 4)), linkIds());
  }

  @Test
  void removesARouterThatIsGone() {
    show(IgpSample.square().withoutRouter(4));
    assertEquals(3, conductor.state().network().nodes().size());
    assertEquals(2, linkIds().size());
  }

  @Test
  void aRouterAtTheMaximumCostCarriesNoTransit() {
    show(IgpSample.square().cost(0xFFFF));
    assertTrue(node(2).getOverloaded());
    show(IgpSample.square());
    assertFalse(node(2).getOverloaded());
  }

  @Test
  void keepsTheTopologyThroughARestartAndAHalfFilledDatabase() throws IOException {
    frr.close();
    after(Duration.ofMinutes(10));
    assertEquals("stale", status().getState());
    assertEquals("stale for 600 s", status().getSummary());
    assertEquals(SQUARE, linkIds());

    frr = new FakeFrr(socket, new IgpSample().link(1, 2).link(1, 3).link(3, 4));
    feed.work();
    assertEquals("settling", status().getState());
    assertEquals(SQUARE, linkIds());

    // What FRR has learnt again can fail as usual.
    show(new IgpSample().link(1, 2).link(1, 3).router(4));
    assertEquals(Set.of(IgpSample.id(1, 2), IgpSample.id(2, 4), IgpSample.id(1, 3)), linkIds());

    after(Duration.ofSeconds(61));
    assertEquals(Set.of(IgpSample.id(1, 2), IgpSample.id(1, 3)), linkIds());
    assertEquals("live", status().getState());
  }

  @Test
  void keepsTheTopologyWhenTheProtocolAloneRestarts() {
    show(new IgpSample().router(1));
    assertEquals(SQUARE, linkIds());
    show(IgpSample.square());
    assertEquals("live", status().getState());
  }

  @Test
  void trustsALongRunningFrrOverASavedStateAtOnce() throws IOException {
    Files.setLastModifiedTime(socket, FileTime.fromMillis(0));
    frr.show(IgpSample.square().withoutEdge(2, 4));
    restartFeed("igp = 'ospf'");
    assertEquals(3, linkIds().size());
  }

  @Test
  void ridesOutAnIsisRouterThatVanishesForAMoment() {
    restartFeed("igp = 'isis'");
    show(IgpSample.square().withoutRouter(2));
    after(Duration.ofMillis(100));
    assertEquals(SQUARE, linkIds());
    after(Duration.ofMillis(500));
    assertEquals(Set.of(IgpSample.id(1, 3), IgpSample.id(3, 4)), linkIds());
  }

  @Test
  void aRestartedIsisRouterThatHasNoIdYetIsNotANewOne() {
    frr.show(
        command ->
            command.equals(IsisDatabase.DETAIL)
                ? new IgpSample().router(1).reply(command).replaceAll("  TE Router ID.*\n", "")
                : IgpSample.square().reply(command));
    restartFeed("igp = 'isis'");
    assertEquals(List.of("10.255.0.1"), routerIds);
    assertEquals(4, conductor.state().network().nodes().size());
    assertEquals(SQUARE, linkIds());
  }

  @Test
  void readsTheIsisOverloadBit() {
    restartFeed(Igp.ISIS);
    show(IgpSample.square().overloaded(2));
    assertEquals(List.of(false, true), List.of(node(1).getOverloaded(), node(2).getOverloaded()));
  }

  @Test
  void eachFieldKeepsTheValueChangedLast() {
    change(LinkChange.newBuilder().setId(IgpSample.id(1, 2)).setAvailableMbps(5).setDelayMs(7));
    show(new IgpSample().link(1, 2, 3000, 0).link(2, 4));
    after(Duration.ofSeconds(2));
    assertEquals(5, link(1, 2).getAvailableMbps());
    assertEquals(5, link(1, 2).getReverse().getAvailableMbps());
    assertEquals(3, link(1, 2).getDelayMs());
    assertEquals(3, link(1, 2).getReverse().getDelayMs());
  }

  @Test
  void aLinkTakenDownStaysDownThroughAFlapAndARestart() {
    change(LinkChange.newBuilder().setId(IgpSample.id(2, 4)).setDown(true));
    show(IgpSample.square().withoutEdge(2, 4));
    show(IgpSample.square());
    restartFeed("igp = 'ospf'");
    assertTrue(link(2, 4).getDown() && link(2, 4).getReverse().getDown());

    show(IgpSample.square().withoutEdge(2, 4));
    change(LinkChange.newBuilder().setId(IgpSample.id(2, 4)).setDown(false));
    after(Duration.ofSeconds(1));
    assertEquals(3, linkIds().size());
  }

  @Test
  void aWithdrawnLinkIsUnusableThoughTheOperatorHasOneDirectionDown() {
    change(LinkChange.newBuilder().setId(IgpSample.id(2, 4)).setFrom("10.255.0.2").setDown(true));
    show(IgpSample.square().withoutEdge(2, 4));
    assertFalse(linkIds().contains(IgpSample.id(2, 4)));
    show(IgpSample.square());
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
            UpdateRequest.newBuilder().addRemoveLinks(IgpSample.id(1, 2)).addLinks(tunnel).build())
        .join();
    after(Duration.ofSeconds(1));
    assertEquals(5, linkIds().size());
    show(IgpSample.square().withoutRouter(4));
    assertEquals(Set.of(IgpSample.id(1, 2), IgpSample.id(1, 3), "t"), linkIds());
  }

  @Test
  void laysTheConfigurationOverTheDatabase() {
    frr.show(new IgpSample().link(1, 2, 0, 6));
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

  @ParameterizedTest
  @EnumSource
  void aReplyThatIsNoDatabaseChangesNothing(Igp igp) {
    String command = igp == Igp.OSPF ? LsaType.ROUTER.command() : IsisDatabase.DETAIL;
    String whole = IgpSample.square().reply(command);
    for (String reply :
        List.of("% OSPF is not enabled in vrf default\n", "", "{}", whole.substring(0, 300))) {
      frr.reply(command, reply);
      restartFeed(igp);
      assertTrue(status().getProblems(0).contains(command + ": "), status().getProblems(0));
      assertEquals(SQUARE, linkIds());
    }
  }

  @ParameterizedTest
  @EnumSource
  void publishesTheViewWithItsLinks(Igp igp) {
    restartFeed(igp);
    assertEquals(2, nextHopsTo4().size());
    show(IgpSample.square().withoutEdge(2, 4));
    assertEquals(List.of(new Hop(IgpSample.id(1, 3), "10.255.0.1", "10.255.0.3")), nextHopsTo4());
    // The routers do not know of this.
    change(LinkChange.newBuilder().setId(IgpSample.id(1, 3)).setDown(true));
    assertEquals(1, nextHopsTo4().size());
  }

  @Test
  void withdrawsTheViewOnceFrrHasBeenSilentForAWhileAndWhenClosed() throws IOException {
    frr.close();
    after(Duration.ofSeconds(2));
    assertNotNull(conductor.snapshot().igp());
    after(Duration.ofSeconds(1));
    assertNull(conductor.snapshot().igp());
    frr = new FakeFrr(socket, IgpSample.square());
    feed.work();
    assertEquals(2, nextHopsTo4().size());
    feed.close();
    assertNull(conductor.snapshot().igp());
  }

  @ParameterizedTest
  @EnumSource
  void asksOnlyForCountersAtRestAndThenOnlyForWhatHasChanged(Igp igp) {
    restartFeed(igp);
    frr.takeCommands();
    feed.work();
    assertEquals(
        List.of(igp == Igp.OSPF ? OspfCopy.COUNTERS : IsisCopy.COUNTERS), frr.takeCommands());
    show(IgpSample.square().withoutEdge(2, 4));
    assertEquals(
        igp == Igp.OSPF
            ? List.of(
                LsaType.ROUTER.command(" 10.255.0.2"), LsaType.OPAQUE_AREA.command(" 1.0.0.4"))
            : List.of(IsisDatabase.DETAIL + " 0000.0000.0002.00-00"),
        frr.takeCommands().stream().filter(command -> command.contains(" database ")).toList());
  }

  @ParameterizedTest
  @EnumSource
  void aRefreshPublishesNothing(Igp igp) {
    restartFeed(igp);
    Snapshot before = conductor.snapshot();
    show(IgpSample.square().refreshed());
    assertSame(before, conductor.snapshot());
  }

  @Test
  void findsAChangeThatMovesNoCounter() {
    show(new IgpSample().link(1, 2, 3000, 0).link(2, 4).link(1, 3).link(3, 4));
    after(Duration.ofSeconds(2));
    assertEquals(3, link(1, 2).getDelayMs());
  }

  @ParameterizedTest
  @EnumSource
  void readsTheSavedLabAndSendsNoCommandThatHarmsFrr(SavedLab lab) throws IOException {
    Files.setLastModifiedTime(socket, FileTime.fromMillis(0));
    frr.show(lab.replies()::get);
    restartFeed(lab.isOspf() ? Igp.OSPF : Igp.ISIS);
    after(Duration.ofSeconds(5));
    assertEquals("live", status().getSummary());
    assertEquals(11, linkIds().size());
    List<String> commands = frr.takeCommands();
    assertFalse(commands.stream().anyMatch(each -> each.matches(".*mpls-te.*|show isis.*json")));
    assertEquals(
        lab == SavedLab.OSPF_8, commands.stream().anyMatch(each -> each.matches(".*opaque.*json")));
  }

  private List<Hop> nextHopsTo4() {
    return conductor.snapshot().igp().route("10.255.0.1", Prefix.parse("10.255.0.4")).nextHops();
  }

  private void restartFeed(Igp igp) {
    restartFeed("igp = '" + EnumWords.of(igp) + "'");
  }

  private Feed feed(String toml) {
    ConfigTable root = ConfigTable.parse("[frr]\nsocket = '" + socket + "'\n" + toml);
    FrrSettings settings = FrrSettings.read(root).orElseThrow();
    root.refuseUnknownKeys();
    return new Feed(
        settings.feed(),
        new FrrSource(settings, () -> sourceNs += 1000),
        conductor,
        routerIds::add,
        () -> nowNs);
  }

  private void restartFeed(String toml) {
    feed.close();
    feed = feed(toml);
    feed.work();
  }

  private void show(IgpSample dump) {
    frr.show(dump);
    feed.work();
  }

  private void after(Duration pause) {
    nowNs += pause.toNanos();
    sourceNs += pause.toNanos();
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
        conductor.state().link(conductor.state().network().linkIndex(IgpSample.id(a, b))));
  }

  private Node node(int n) {
    return NodeMessages.toMessage(
        conductor.state().node(conductor.state().network().nodeIndex("10.255.0." + n)));
  }
}
