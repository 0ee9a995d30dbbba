package io.altpath.daemon.linkstate.journal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.v1.Link;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Release 1.0.0 saved this state from a file that it misread, with the first link set down. */
class OldReadingTest {
  private static final Path SAVED = Path.of("src/test/resources/io/altpath/state/version-1-reread");

  @TempDir Path directory;
  private String links;

  private record Start(Link first, boolean advisesRereading) {}

  @BeforeEach
  void copyState() throws IOException {
    Files.copy(SAVED.resolve("state"), directory.resolve("state"));
    links = Files.readString(SAVED.resolve("links.csv"));
  }

  @Test
  void isRestoredAsSavedAtEveryStartUntilItIsDeleted() throws IOException {
    for (int i = 0; i < 2; i++) {
      Start start = start(links);
      assertTrue(start.first.getDown() && start.advisesRereading);
      assertEquals(
          List.of(80.0, 15.0), List.of(start.first.getAvailableMbps(), start.first.getDelayMs()));
    }
    Files.delete(directory.resolve("state"));
    assertReadAnew(start(links), 0.015);
  }

  @Test
  void aChangedFileStillWins() {
    assertReadAnew(start(links.replace("3000", "4000")), 0.02);
  }

  @Test
  void soDoesALaterChangeThatOnlyThisReleaseSees() {
    start(links);
    assertReadAnew(start(links.replace(",m,", ",km,")), 15);
  }

  @Test
  void aStateOfThisReleaseIsNeverTakenForAnOldOne() throws IOException {
    Files.delete(directory.resolve("state"));
    start("from,to,bw,free,length\na,b,10G,8G,3000");
    assertReadAnew(start("from,to,bw,free,length,length_unit\na,b,10G,8G,3000,m"), 0.015);
  }

  private static void assertReadAnew(Start start, double delayMs) {
    assertFalse(start.first.getDown() || start.advisesRereading);
    assertEquals(
        List.of(8000.0, delayMs),
        List.of(start.first.getAvailableMbps(), start.first.getDelayMs()));
  }

  private Start start(String text) {
    TopologyFile file = TopologyFile.read(TextFile.of("f", text), ReadOptions.NONE);
    try (StateDirectory state =
        StateDirectory.open(
            directory,
            Batches.state(file.topology()),
            new TopologyFingerprint(file.topology(), file.asVersion1()))) {
      return new Start(
          TopologyMessages.toMessage(state.restored().topology()).getLinks(0),
          state.status().getSummary().contains("to take the new reading"));
    }
  }
}
