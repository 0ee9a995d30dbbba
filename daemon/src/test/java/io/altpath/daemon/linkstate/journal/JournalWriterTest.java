package io.altpath.daemon.linkstate.journal;

import static io.altpath.daemon.linkstate.journal.UpdateHistory.assertSameState;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.altpath.daemon.analysis.generate.NetworkGenerator;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.v1.UpdateRequest;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalWriterTest {
  @TempDir Path directory;

  private final ModelDisk disk = new ModelDisk();
  private UpdateHistory history = new UpdateHistory(1);
  private JournalWriter recorder;
  private long nowNs;

  @AfterEach
  void close() {
    disk.whileWaiting = () -> {};
    recorder.close();
  }

  @Test
  void aBatchIsInTheFileAsSoonAsItIsRecorded() {
    start();
    for (int i = 0; i < 50; i++) {
      update();
      assertSameState(history.state(), JournalReplay.of(file()).state());
    }
  }

  @Test
  void aPowerCutLosesOnlyWhatCameSinceTheLastRound() throws IOException {
    start();
    for (int round = 0; round < 10; round++) {
      update();
      assertTrue(recorder.work() <= JournalWriter.SYNC_INTERVAL_NS);
      LinkState synced = history.state();
      update();
      assertSameState(synced, afterPowerCut());
    }
  }

  @Test
  void anIdleDaemonLeavesTheDiskAlone() {
    start();
    disk.whileWaiting = () -> fail("waited for the disk");
    recorder.work();
    assertNull(recorder.problem());
  }

  @Test
  void theFileStaysBounded() throws IOException {
    start();
    for (int i = 0; i < 12; i++) {
      grow();
      recorder.work();
      assertTrue(Files.size(file()) < JournalWriter.SLACK_BYTES + 20_000);
    }
    assertSameState(history.state(), JournalReplay.of(file()).state());
  }

  @Test
  void updatesGoOnAndSurviveACrashAtEachWaitOfASlowRewrite() {
    history = new UpdateHistory(2, Batches.state(NetworkGenerator.generate(300, 1)));
    start();
    grow();
    grow();
    grow();
    List<Long> recorded = new ArrayList<>(Collections.nCopies(3, 0L));
    disk.whileWaiting =
        () -> {
          CompletableFuture.runAsync(this::update).orTimeout(30, TimeUnit.SECONDS).join();
          assertSameState(history.state(), JournalReplay.of(file()).state());
          assertTrue(afterPowerCut().generation() >= recorded.get(recorded.size() - 3));
          recorded.add(history.state().generation());
          nowNs += JournalWriter.SYNC_INTERVAL_NS;
        };
    recorder.work();
    assertTrue(recorded.size() > 12, "the rewrite stopped for syncs");
    assertTrue(file().toFile().length() < JournalWriter.SLACK_BYTES);
    assertSameState(history.state(), JournalReplay.of(file()).state());
  }

  @Test
  void aFullDiskIsReportedAndMadeUpForLater() {
    start();
    update();
    LinkState saved = history.state();
    disk.freeBytes = 10;
    update();
    recorder.work();
    assertEquals(
        "cannot write "
            + file()
            + ": No space left on device; routing goes on, but a restart would lose newer updates",
        recorder.problem());
    retry();
    assertFalse(Files.exists(directory.resolve("state.new")));

    disk.freeBytes = Long.MAX_VALUE;
    update();
    assertSameState(saved, JournalReplay.of(file()).state());
    assertNull(JournalReplay.of(file()).fault());
    retry();
    assertNull(recorder.problem());
    assertSameState(history.state(), afterPowerCut());
  }

  @Test
  void aRewriteThatDoesNotFitLeavesTheOldFileInUse() {
    start();
    grow();
    grow();
    grow();
    disk.freeBytes = 100;
    recorder.work();
    assertTrue(recorder.problem().startsWith("cannot compact"));
    disk.freeBytes = 10_000;
    update();
    assertSameState(history.state(), JournalReplay.of(file()).state());
  }

  @Test
  void aFailedSyncIsNotTrustedToSucceedLater() {
    start();
    update();
    disk.failsSync = true;
    recorder.work();
    disk.failsSync = false;
    recorder.work();
    assertTrue(recorder.problem().contains("Input/output error"));
    recorder.close();
    assertSameState(history.state(), afterPowerCut());
  }

  private void start() {
    recorder = new JournalWriter(file(), history.state(), () -> 0, disk, () -> nowNs);
    recorder.work();
  }

  private void update() {
    recorder.record(List.of(history.next()), history.state());
  }

  /** Adds 0.4 MiB of batches, and leaves the network as large as it was. */
  private void grow() {
    var batch = UpdateRequest.newBuilder().setOrigin("x".repeat(JournalWriter.SLACK_BYTES * 2 / 5));
    List<Command> batches = List.of(UpdateMessages.toUpdate(batch.build()));
    history = new UpdateHistory(history.state().generation(), history.state().after(batches));
    recorder.record(batches, history.state());
  }

  private void retry() {
    nowNs += JournalWriter.RETRY_INTERVAL_NS;
    recorder.work();
  }

  private Path file() {
    return directory.resolve("state");
  }

  private LinkState afterPowerCut() {
    try {
      byte[] kept = Arrays.copyOf(Files.readAllBytes(file()), disk.synced.get(disk.named));
      return JournalReplay.of(Files.write(directory.resolve("cut"), kept)).state();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  /** Fills up and fails on demand, and knows how much of each file a power cut would leave. */
  private static final class ModelDisk extends Disk {
    final Map<FileOutputStream, Integer> synced = new HashMap<>();
    FileOutputStream newest;
    FileOutputStream named;
    long freeBytes = Long.MAX_VALUE;
    boolean failsSync;
    Runnable whileWaiting = () -> {};

    @Override
    void write(FileOutputStream file, byte[] bytes) throws IOException {
      if (synced.putIfAbsent(file, 0) == null) {
        newest = file;
      }
      int fits = (int) Math.min(bytes.length, freeBytes);
      freeBytes -= fits;
      file.write(bytes, 0, fits);
      if (fits < bytes.length) {
        throw new IOException("No space left on device");
      }
    }

    @Override
    void sync(FileOutputStream file) throws IOException {
      int size = (int) file.getChannel().size();
      whileWaiting.run();
      if (failsSync) {
        throw new IOException("Input/output error");
      }
      synced.put(file, size);
    }

    @Override
    void rename(Path from, Path to) throws IOException {
      whileWaiting.run();
      super.rename(from, to);
      named = newest;
      whileWaiting.run();
    }
  }
}
