package io.altpath.daemon.linkstate.journal;

import static io.altpath.daemon.linkstate.journal.UpdateHistory.assertSameState;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.primitives.Bytes;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.v1.UpdateRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever is done to a file, the reader gives a state that once held, or none, and says why. */
class JournalReplayTest {
  @TempDir Path directory;

  private final Random random = new Random(4);
  private final TreeMap<Integer, LinkState> statesByEnd = new TreeMap<>();
  private byte[] sound;

  @BeforeEach
  void recordAHistory() throws IOException {
    Path file = directory.resolve("state");
    UpdateHistory history = new UpdateHistory(3);
    try (JournalWriter recorder =
        new JournalWriter(file, history.state(), () -> 0, new Disk(), () -> 0)) {
      recorder.work();
      statesByEnd.put((int) Files.size(file), history.state());
      for (int i = 0; i < 20; i++) {
        recorder.record(List.of(history.next()), history.state());
        statesByEnd.put((int) Files.size(file), history.state());
      }
    }
    sound = Files.readAllBytes(file);
  }

  @Test
  void aTailThatIsCutOrLeftBlankIsTornNotCorrupt() throws IOException {
    for (int i = 0; i < 300; i++) {
      int length = random.nextInt(statesByEnd.firstKey(), sound.length + 1);
      byte[] torn = Arrays.copyOf(Arrays.copyOf(sound, length), length + (i % 2) * 4096);
      int intact = torn.length > length ? firstDifference(torn) : length;
      JournalReplay.Result result = replay(torn);
      assertNull(result.fault());
      assertRestoredUpTo(intact, result);
      assertEquals(torn.length - statesByEnd.floorKey(intact), result.tornBytes());
    }
  }

  @Test
  void aCutSnapshotIsCorrupt() throws IOException {
    for (int length = 0; length < statesByEnd.firstKey(); length += 7) {
      JournalReplay.Result result = replay(Arrays.copyOf(sound, length));
      assertNull(result.state());
      assertTrue(result.fault().startsWith("is corrupt at byte "), result.fault());
    }
  }

  @Test
  void damageAnywhereIsFoundAndAllBeforeItIsRestored() throws IOException {
    for (int i = 0; i < 1000; i++) {
      byte[] damaged = damage(sound);
      JournalReplay.Result result = replay(damaged);
      assertRestoredUpTo(firstDifference(damaged), result);
      if (firstDifference(damaged) < statesByEnd.lowerKey(sound.length)) {
        assertNotNull(result.fault());
      }
    }
  }

  @Test
  void nonsenseWithTheRightChecksumsIsRefusedOrAppliedButNeverThrown() throws IOException {
    byte[] kinds = {'P', 'S', 'B', 'F', 'W'};
    UpdateHistory history = new UpdateHistory(5);
    int refused = 0;
    for (int i = 0; i < 1000; i++) {
      byte[] frame =
          JournalFormat.frame(
              kinds[i % kinds.length],
              damage(UpdateMessages.toMessage(history.next()).toByteArray()));
      int at = random.nextBoolean() ? JournalFormat.HEADER_BYTES : sound.length;
      byte[] after = Arrays.copyOfRange(sound, at, sound.length);
      JournalReplay.Result result = replay(Bytes.concat(Arrays.copyOf(sound, at), frame, after));
      if (result.fault() != null) {
        assertTrue(result.fault().matches("is corrupt at byte \\d+: .+"), result.fault());
        refused++;
      }
    }
    assertTrue(refused > 500);
  }

  @Test
  void aRefusedBatchIsNamedAndThoseBeforeItAreKept() throws IOException {
    UpdateRequest wrong = UpdateRequest.newBuilder().addRemoveLinks("absent").build();
    JournalReplay.Result result =
        replay(
            Bytes.concat(sound, JournalFormat.frame(RecordKind.UPDATE.code, wrong.toByteArray())));
    assertRestoredUpTo(sound.length, result);
    assertTrue(result.fault().startsWith("is corrupt at byte " + sound.length), result.fault());
    assertTrue(result.fault().contains("absent"), result.fault());
  }

  @Test
  void aRecordOfAnUnknownKindIsSkippedWhereverItStands() throws IOException {
    byte[] later = JournalFormat.frame((byte) 'Z', new byte[] {1, 2, 3});
    for (int at : List.of(JournalFormat.HEADER_BYTES, statesByEnd.firstKey(), sound.length)) {
      JournalReplay.Result result =
          replay(
              Bytes.concat(
                  Arrays.copyOf(sound, at), later, Arrays.copyOfRange(sound, at, sound.length)));
      assertNull(result.fault());
      assertEquals(1, result.skipped());
      assertRestoredUpTo(sound.length, result);
    }
  }

  @Test
  void aHugeLengthCostsNoMemory() throws IOException {
    ByteBuffer head = ByteBuffer.allocate(JournalFormat.HEAD_BYTES);
    head.putInt(Integer.MAX_VALUE)
        .put(RecordKind.UPDATE.code)
        .putInt(JournalFormat.checksum(Arrays.copyOf(head.array(), 5)));
    assertEquals(JournalFormat.HEAD_BYTES, replay(Bytes.concat(sound, head.array())).tornBytes());
  }

  /** Flips a bit, overwrites a run, inserts one, or takes one out. */
  private byte[] damage(byte[] bytes) {
    int at = random.nextInt(bytes.length);
    byte[] noise = new byte[Math.min(1 + random.nextInt(12), bytes.length - at)];
    random.nextBytes(noise);
    byte[] before = Arrays.copyOf(bytes, at);
    byte[] after = Arrays.copyOfRange(bytes, at + noise.length, bytes.length);
    byte[] run = Arrays.copyOfRange(bytes, at, at + noise.length);
    run[0] ^= (byte) (1 << random.nextInt(8));
    return switch (random.nextInt(4)) {
      case 0 -> Bytes.concat(before, run, after);
      case 1 -> Bytes.concat(before, noise, after);
      case 2 -> Bytes.concat(before, noise, run, after);
      default -> Bytes.concat(before, after);
    };
  }

  private int firstDifference(byte[] other) {
    int at = Arrays.mismatch(sound, other);
    return at < 0 ? sound.length : at;
  }

  private void assertRestoredUpTo(int intactBytes, JournalReplay.Result result) {
    Map.Entry<Integer, LinkState> last = statesByEnd.floorEntry(intactBytes);
    if (last == null) {
      assertNull(result.state());
    } else {
      assertSameState(last.getValue(), result.state());
    }
  }

  private JournalReplay.Result replay(byte[] bytes) throws IOException {
    Path file = directory.resolve("changed");
    Files.deleteIfExists(file);
    return JournalReplay.of(Files.write(file, bytes));
  }
}
