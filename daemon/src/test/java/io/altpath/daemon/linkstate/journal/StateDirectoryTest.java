package io.altpath.daemon.linkstate.journal;

import static io.altpath.daemon.linkstate.journal.UpdateHistory.assertSameState;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.primitives.Bytes;
import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.support.input.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateDirectoryTest {
  private static final LinkState START = Batches.state(UpdateHistory.START);
  private static final LinkState OTHER = Batches.state(NetworkGenerator.generate(12, 2));

  @TempDir Path directory;

  private final PrintStream standardError = System.err;
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final UpdateHistory history = new UpdateHistory(6);
  private Path file;
  private byte[] saved;

  @BeforeEach
  void saveThirtyUpdates() throws IOException {
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    try (StateDirectory state = StateDirectories.open(directory, START)) {
      for (int i = 0; i < 30; i++) {
        state.record(List.of(history.next()), history.state());
      }
    }
    file = directory.resolve("state");
    saved = Files.readAllBytes(file);
  }

  @AfterEach
  void stopCapturing() {
    System.setErr(standardError);
  }

  @Test
  void restoresFromTheUpdatesAndThenFromTheSnapshotMadeOfThem() {
    assertSameState(history.state(), restart(START));
    assertSameState(history.state(), restart(START));
    assertLogged("restored generation 30");
  }

  @Test
  void aChangedTopologyFileWins() {
    assertSameState(OTHER, restart(OTHER));
    assertLogged("the file wins");
  }

  @Test
  void aTornTailIsCutOff() throws IOException {
    Files.write(file, Arrays.copyOf(saved, saved.length - 1));
    assertSameState(UpdateHistory.at(6, 29), restart(START));
    assertLogged("cut off a torn tail");
    assertEquals(0, JournalReplay.of(file).tornBytes());
    assertFalse(Files.exists(directory.resolve("state.unusable-1")));
  }

  @Test
  void recordsOfALaterReleaseAreSkippedAndKeptInACopy() throws IOException {
    byte[] later = Bytes.concat(saved, JournalFormat.frame((byte) 'Z', new byte[3]));
    Files.write(file, later);
    assertSameState(UpdateHistory.at(6, 30), restart(START));
    assertArrayEquals(later, Files.readAllBytes(directory.resolve("state.later-1")));
  }

  @Test
  void corruptAndNewerFilesAreSetAsideAndNeverOverwritten() throws IOException {
    byte[] corrupt = saved.clone();
    corrupt[corrupt.length - 6] ^= 1;
    Files.write(file, corrupt);
    assertSameState(UpdateHistory.at(6, 29), restart(START));
    assertLogged("a checksum does not match; it is set aside as state.unusable-1");

    byte[] newer = saved.clone();
    newer[JournalFormat.HEADER_BYTES - 1] = 99;
    Files.write(file, newer);
    try (StateDirectory state = StateDirectories.open(directory, START)) {
      assertSameState(START, state.restored());
      assertLogged("has format version 99, but this release reads up to version 2");
      assertArrayEquals(corrupt, Files.readAllBytes(directory.resolve("state.unusable-1")));
      assertArrayEquals(newer, Files.readAllBytes(directory.resolve("state.unusable-2")));
      assertEquals(1, state.status().getProblemsCount());
      Files.delete(directory.resolve("state.unusable-2"));
      assertEquals(0, state.status().getProblemsCount());
    }
  }

  @Test
  void startsOnAFullDisk() throws IOException {
    Files.createSymbolicLink(directory.resolve("state.new"), Path.of("/dev/full"));
    try (StateDirectory state = StateDirectories.open(directory, START)) {
      assertSameState(history.state(), state.restored());
      state.record(List.of(history.next()), history.state());
      assertTrue(state.status().getProblems(0).startsWith("cannot write"));
    }
    assertSameState(history.state(), restart(START));
  }

  @Test
  void refusesADirectoryThatIsInUseOrIsNone() {
    try (StateDirectory first = StateDirectories.open(directory, START)) {
      assertEquals(
          "state directory " + directory + " is in use by another daemon",
          assertThrows(BadInputException.class, () -> restart(OTHER)).getMessage());
      assertSameState(first.restored(), JournalReplay.of(file).state());
    }
    assertEquals(
        "cannot use state directory " + file + ": Not a directory",
        assertThrows(BadInputException.class, () -> StateDirectories.open(file, START))
            .getMessage());
  }

  private LinkState restart(LinkState configured) {
    try (StateDirectory state = StateDirectories.open(directory, configured)) {
      return state.restored();
    }
  }

  private void assertLogged(String words) {
    String logged = log.toString(StandardCharsets.UTF_8);
    assertTrue(logged.contains(words), logged);
  }
}
