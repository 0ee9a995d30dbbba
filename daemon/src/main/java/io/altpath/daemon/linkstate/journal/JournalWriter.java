package io.altpath.daemon.linkstate.journal;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the state file complete, synced and small. The conductor only appends; another thread does
 * all that waits for the disk. While that thread writes a replacement, commands go to both files,
 * so whichever has the name at a crash holds every one.
 */
final class JournalWriter implements AutoCloseable {
  static final long SYNC_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(200);
  static final long RETRY_INTERVAL_NS = TimeUnit.SECONDS.toNanos(5);
  static final int SLACK_BYTES = 1 << 20;

  private final Path path;
  private final Path newPath;
  private final LongSupplier basis;
  private final Disk disk;
  private final LongSupplier clockNs;
  private volatile @Nullable String problem;

  /**
   * A snapshot reads it while it changes. That is sound, as each change is also appended and
   * replayed after it.
   */
  final Map<String, ReservationRecord> reservations = new ConcurrentHashMap<>();

  // Guarded by this, which nobody holds while waiting for the disk.
  private List<JournalFile> targets = List.of();
  private LinkState latest;

  // The rest belongs to the thread that calls work(). There is no file while it cannot be written.
  private @Nullable JournalFile file;
  private long rewriteAtBytes;
  private long syncDueNs;
  private long retryDueNs;

  JournalWriter(Path path, LinkState initial, LongSupplier basis, Disk disk, LongSupplier clockNs) {
    this.path = path;
    this.newPath = path.resolveSibling(path.getFileName() + ".new");
    this.latest = initial;
    this.basis = basis;
    this.disk = disk;
    this.clockNs = clockNs;
    this.syncDueNs = clockNs.getAsLong();
    this.retryDueNs = syncDueNs;
  }

  synchronized void record(List<Command> commands, LinkState after) {
    latest = after;
    for (Command command : commands) {
      if (command instanceof BookingChange change) {
        change.applyTo(reservations);
      }
    }
    byte[] frames = JournalFormat.frames(commands.stream().map(JournalRecords::of).toList());
    targets.forEach(target -> target.append(frames));
  }

  /** Syncs, rewrites the file if that is due, and returns the ns until the next round. */
  long work() {
    sync();
    boolean wanted = file == null || file.bytes() > rewriteAtBytes;
    if (wanted && clockNs.getAsLong() - retryDueNs >= 0) {
      rewrite();
    }
    return syncDueNs - clockNs.getAsLong();
  }

  synchronized LinkState latest() {
    return latest;
  }

  @Nullable String problem() {
    return problem;
  }

  /** Only once nothing more is recorded, and {@link #work} has ended. */
  @Override
  public void close() {
    sync();
    if (file == null) {
      rewrite();
    }
    keepOnly(null);
  }

  private void sync() {
    syncDueNs = clockNs.getAsLong() + SYNC_INTERVAL_NS;
    JournalFile current = file;
    try {
      if (current != null) {
        current.sync();
      }
    } catch (IOException e) {
      file = null;
      report(e);
    }
  }

  private void rewrite() {
    boolean renaming = false;
    try {
      JournalFile next = new JournalFile(disk, newPath);
      long snapshotBytes = writeSnapshot(addTarget(next), next);
      next.sync();
      renaming = true;
      disk.rename(newPath, path);
      keepOnly(next);
      rewriteAtBytes = 2 * snapshotBytes + SLACK_BYTES;
      if (problem != null) {
        problem = null;
        Log.info(path + " is up to date again");
      }
    } catch (IOException e) {
      // A rename that fails may have been made all the same, leaving the old file with no name.
      keepOnly(renaming ? null : file);
      newPath.toFile().delete();
      report(e);
    }
  }

  /** From now on commands reach this file too. Returns the state that they follow. */
  private synchronized LinkState addTarget(JournalFile next) {
    targets = ImmutableList.<JournalFile>builder().addAll(targets).add(next).build();
    return latest;
  }

  private void keepOnly(@Nullable JournalFile kept) {
    List<JournalFile> before;
    synchronized (this) {
      before = targets;
      targets = kept == null ? List.of() : List.of(kept);
    }
    file = kept;
    before.stream().filter(target -> !target.equals(kept)).forEach(JournalFile::close);
  }

  /** Returns the snapshot's size. */
  private long writeSnapshot(LinkState state, JournalFile next) throws IOException {
    long bytes = 0;
    for (JournalRecords.Entry part :
        Iterables.concat(
            JournalRecords.partsOf(state), JournalRecords.partsOf(reservations.values()))) {
      bytes += writePart(part, next);
    }
    next.append(JournalFormat.seal(state.generation(), basis.getAsLong()));
    return bytes;
  }

  private int writePart(JournalRecords.Entry part, JournalFile next) throws IOException {
    byte[] frame = JournalFormat.frames(List.of(part));
    next.append(frame);
    // A large snapshot must not hold up the syncs, by its length or by one long sync at its end.
    if (clockNs.getAsLong() - syncDueNs >= 0) {
      next.sync();
      sync();
    }
    return frame.length;
  }

  private void report(IOException failure) {
    retryDueNs = clockNs.getAsLong() + RETRY_INTERVAL_NS;
    String now =
        file == null
            ? "cannot write %s: %s; routing goes on, but a restart would lose newer updates"
            : "cannot compact %s: %s; updates are still saved";
    now = now.formatted(path, Disk.reason(failure));
    if (!now.equals(problem)) {
      problem = now;
      Log.error(now);
    }
  }
}
