package io.altpath.daemon.linkstate.journal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.protobuf.TextFormat;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.reservations.CallTerms;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An upgrade must restore what an earlier release saved. Never write these files anew: give a new
 * format version a directory of its own.
 */
class SavedStateTest {
  private static final Path VERSION_1 = Path.of("src/test/resources/io/altpath/state/version-1");

  private static final Path VERSION_2 = VERSION_1.resolveSibling("version-2");
  private static final Instant NOON = Instant.parse("2030-01-31T12:00:00Z");

  @Test
  void restoresVersion1(@TempDir Path directory) throws Exception {
    Files.copy(VERSION_1.resolve("state"), directory.resolve("state"));
    Topology configured =
        TopologyFile.read(VERSION_1.resolve("topology.json"), ReadOptions.NONE).topology();
    Topology expected =
        TextFormat.parse(Files.readString(VERSION_1.resolve("restored.txtpb")), Topology.class);

    try (StateDirectory state = StateDirectories.open(directory, Batches.state(configured))) {
      assertEquals(List.of(), state.status().getProblemsList());
      assertEquals(expected, TopologyMessages.toMessage(state.restored().topology()));
      assertEquals(5, state.restored().generation());
      assertEquals(Map.of("controller", 7L, "probe", -1L), state.restored().sequences());
    }
  }

  @Test
  void version2HoldsEveryKindOfRecord() throws Exception {
    assertEquals(
        "BDFNPRSVW",
        frames(VERSION_2).stream()
            .map(frame -> Character.toString(frame.kind()))
            .distinct()
            .sorted()
            .collect(Collectors.joining()));
  }

  /** The second start reads the snapshot that the first has written. */
  @Test
  void restoresVersion2(@TempDir Path directory) throws Exception {
    Files.copy(VERSION_2.resolve("state"), directory.resolve("state"));
    Topology expected =
        TextFormat.parse(Files.readString(VERSION_2.resolve("restored.txtpb")), Topology.class);
    for (int start = 0; start < 2; start++) {
      try (StateDirectory saved = openVersion2(directory)) {
        LinkState state = saved.restored();
        assertEquals(List.of(), saved.status().getProblemsList());
        assertEquals(expected, TopologyMessages.toMessage(state.topology()));
        assertEquals(9, state.generation());
        assertEquals(Map.of("controller", 7L, "probe", -1L), state.sequences());

        LinkLayers fed = state.layers().links().get(state.network().linkIndex("de"));
        assertEquals(
            List.of("frr", 30L, 99L),
            List.of(
                fed.owner(),
                fed.advertised().forward().metric(),
                fed.effective().forward().metric()));
        assertEquals(Set.of("ae"), state.layers().withdrawnLinks().keySet());
        assertEquals(
            List.of(
                new Drain(
                    ElementId.link("cd"), "épissure", "user noc", NOON, NOON.plusSeconds(3600)),
                new Drain(ElementId.node("c"), "", "client ops", NOON.plusSeconds(60), null)),
            List.copyOf(state.layers().drains().values()));
        assertEquals(
            Set.of(
                new ReservationRecord(
                    "kept",
                    new CallTerms("a", "b", "default", "voice", 64_001),
                    NOON.plusNanos(1),
                    NOON.plusSeconds(600),
                    List.of("ab")),
                new ReservationRecord(
                    "stranded",
                    new CallTerms("a", "d", "bulk", "", 5_000_000),
                    NOON.plusNanos(2),
                    null,
                    List.of()),
                new ReservationRecord(
                    "later",
                    new CallTerms("a", "c", "default", "", 1),
                    NOON.plusNanos(4),
                    null,
                    List.of("ab", "bc"))),
            Set.copyOf(saved.reservations()));
      }
    }
  }

  @Test
  void aSnapshotWithNoSealRestoresNoReservations(@TempDir Path directory) throws Exception {
    long seal =
        frames(VERSION_2).stream()
            .filter(frame -> frame.kind() == RecordKind.SEAL.code)
            .findAny()
            .orElseThrow()
            .offset();
    Files.write(
        directory.resolve("state"),
        Arrays.copyOf(Files.readAllBytes(VERSION_2.resolve("state")), (int) seal));
    try (StateDirectory saved = openVersion2(directory)) {
      assertEquals(List.of(), saved.reservations());
    }
  }

  private static StateDirectory openVersion2(Path directory) {
    return StateDirectories.open(
        directory,
        Batches.state(
            TopologyFile.read(VERSION_2.resolve("topology.json"), ReadOptions.NONE).topology()));
  }

  private static List<JournalReader.Frame> frames(Path fixture) throws IOException {
    List<JournalReader.Frame> frames = new ArrayList<>();
    try (InputStream in = Files.newInputStream(fixture.resolve("state"))) {
      JournalReader reader = new JournalReader(in);
      for (var frame = reader.next(); frame != null; frame = reader.next()) {
        frames.add(frame);
      }
    }
    return frames;
  }
}
