package io.altpath.daemon.linkstate.journal;

import static io.altpath.daemon.linkstate.journal.History.assertSameState;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.altpath.daemon.analysis.generate.Generator;
import io.altpath.daemon.linkstate.LinkState;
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

class RecorderTest {
  @TempDir Path directory;

  private final ModelDisk disk = new ModelDisk();
  private History history = new History(1);
  private Recorder recorder;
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
      assertSameState(history.state(), Replay.of(file()).state());
    }
  }

  @Test
  void aPowerCutLosesOnlyWhatCameSinceTheLastRound() throws IOException {
    start();
    for (int round = 0; round < 10; round++) {
      update();
      assertTrue(recorder.work() <= Recorder.SYNC_INTERVAL_NS);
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
      assertTrue(Files.size(file()) < Recorder.SLACK_BYTES + 20_000);
    }
    assertSameState(history.state(), Replay.of(file()).state());
  }

  @Test
  void updatesGoOnAndSurviveACrashAtEachWaitOfASlowRewrite() {
    history = new History(2, LinkState.of(Generator.generate(300, 1)));
    start();
    grow();
    grow();
    grow();
    List<Long> recorded = new ArrayList<>(Collections.nCopies(3, 0L));
    disk.whileWaiting =
        () -> {
          CompletableFuture.runAsync(this::update).orTimeout(30, TimeUnit.SECONDS).join();
          assertSameState(history.state(), Replay.of(file()).state());
          assertTrue(afterPowerCut().generation() >= recorded.get(recorded.size() - 3));
          recorded.add(history.state().generation());
          nowNs += Recorder.SYNC_INTERVAL_NS;
        };
    recorder.work();
    assertTrue(recorded.size() > 12, "the rewrite stopped for syncs");
    assertTrue(file().toFile().length() < Recorder.SLACK_BYTES);
    assertSameState(history.state(), Replay.of(file()).state());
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
    assertSameState(saved, Replay.of(file()).state());
    assertNull(Replay.of(file()).fault());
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
    assertSameState(history.state(), Replay.of(file()).state());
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
    recorder = new Recorder(file(), history.state(), 0, disk, () -> nowNs);
    recorder.work();
  }

  private void update() {
    recorder.record(List.of(history.next()), history.state());
  }

  /** Adds 0.4 MiB of batches, and leaves the network as large as it was. */
  private void grow() {
    var batch = UpdateRequest.newBuilder().setOrigin("x".repeat(Recorder.SLACK_BYTES * 2 / 5));
    List<UpdateRequest> batches = List.of(batch.build());
    history = new History(history.state().generation(), history.state().after(batches));
    recorder.record(batches, history.state());
  }

  private void retry() {
    nowNs += Recorder.RETRY_INTERVAL_NS;
    recorder.work();
  }

  private Path file() {
    return directory.resolve("state");
  }

  private LinkState afterPowerCut() {
    try {
      byte[] kept = Arrays.copyOf(Files.readAllBytes(file()), disk.synced.get(disk.named));
      return Replay.of(Files.write(directory.resolve("cut"), kept)).state();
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
