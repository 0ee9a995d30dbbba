package io.altpath.daemon.app;

import static io.altpath.daemon.wire.pcep.PccMessages.DELAY;
import static io.altpath.daemon.wire.pcep.PccMessages.DELEGATE;
import static io.altpath.daemon.wire.pcep.PccMessages.bound;
import static io.altpath.daemon.wire.pcep.PccMessages.ero;
import static io.altpath.daemon.wire.pcep.PccMessages.report;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.output.pcep.PceNetwork;
import io.altpath.daemon.output.pcep.ScriptedPcc;
import io.altpath.v1.EventsRequest;
import io.altpath.v1.ImpactRequest;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.PeersRequest;
import io.altpath.v1.PeersResponse;
import io.grpc.Status.Code;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the rest of a daemon shows of its PCE. */
class PceTest {
  private static final String PCE =
      "[pcep]\nlisten = '127.0.0.1:0'\npeer.r1.address = '127.0.0.1'\n";

  @Test
  void listsPreviewsAndRecordsDelegatedPathsAcrossAReload(@TempDir Path directory)
      throws IOException {
    try (RunningDaemon running = new RunningDaemon(directory, PceNetwork.LABELED, PCE);
        ScriptedPcc pcc =
            ScriptedPcc.synchronizing(
                port(running),
                report(0, 1, DELEGATE, 1, 4, ero(1200, 2400)),
                report(0, 2, DELEGATE, 1, 4, ero(1300, 3200, 2400), bound(DELAY, 5000)),
                report(0, 3, DELEGATE, 1, 3, ero(1300)))) {
      RunningDaemon.await(
          "the backups",
          () ->
              peers(running, "r1").getPathsList().stream()
                      .filter(path -> path.getLinksCount() > 0 && !path.getSearching())
                      .count()
                  == 3);
      assertEquals("paths: 3 installed", peers(running, "").getPeers(0).getSummary());
      assertEquals(
          Map.of("delay", 5.0), peers(running, "").getPaths(1).getConstraints().getBoundsMap());
      RunningDaemon.assertRefused(Code.INVALID_ARGUMENT, "r1", () -> peers(running, "r11"));

      ImpactResponse.Builder impact = ImpactResponse.newBuilder();
      running
          .blocking
          .impact(ImpactRequest.newBuilder().addFailedLinks("24").build())
          .forEachRemaining(impact::mergeFrom);
      assertEquals(
          List.of("r1/p1 [13, 34] false", "r1/p2 [] true"),
          Lists.transform(
              impact.getPoliciesList(),
              change ->
                  change.getName()
                      + " "
                      + change.getAfter().getLinksList()
                      + " "
                      + change.getReason().contains("ms")));

      running.daemon.reload(running.configuration(PCE + "peer.r2.address = '127.0.0.2'"));
      running.blocking.update(Batches.down("12"));
      assertEquals("update 1 [1300, 3400]", pcc.next());
      assertEquals("link 12", peers(running, "r1").getPaths(0).getCause());
      List<String> events = new ArrayList<>();
      running
          .blocking
          .events(EventsRequest.getDefaultInstance())
          .forEachRemaining(
              part -> part.getEventsList().forEach(event -> events.add(event.getMessage())));
      assertTrue(
          events.containsAll(List.of("pcep peer r1 is up", "path r1/p1 goes over 13, 34")),
          events.toString());
    }
  }

  private static PeersResponse peers(RunningDaemon running, String name) {
    PeersResponse.Builder whole = PeersResponse.newBuilder();
    running
        .blocking
        .peers(PeersRequest.newBuilder().setName(name).build())
        .forEachRemaining(whole::mergeFrom);
    return whole.build();
  }

  private static int port(RunningDaemon running) {
    String summary =
        running.daemon.status().getPartsList().stream()
            .filter(part -> part.getName().equals("pcep"))
            .findAny()
            .orElseThrow()
            .getSummary();
    return Integer.parseInt(summary.replaceAll(".*:(\\d+);.*", "$1"));
  }
}
