package io.altpath.daemon.linkstate.journal;

import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.linkstate.Journal;
import io.altpath.daemon.linkstate.Layers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One daemon's hold on a state directory: it restores what is there, and saves what follows. */
public final class StateDirectory implements Journal, Component {
  private final Path directory;
  private final Path file;
  private final FileChannel lock;
  private final JournalWriter writer;
  private final AgentThread syncer;
  private final CountDownLatch firstRound = new CountDownLatch(1);
  private Map<String, ReservationRecord> restoredReservations = Map.of();
  private @Nullable Path setAside;
  private @Nullable Path laterCopy;
  private boolean keepsOldReading;

  private StateDirectory(
      Path directory, LinkState configured, TopologyFingerprint fingerprint, FileChannel lock)
      throws IOException {
    this.directory = directory;
    this.file = directory.resolve("state");
    this.lock = lock;
    LinkState initial = Objects.requireNonNullElse(restore(configured, fingerprint), configured);
    LongSupplier basis =
        keepsOldReading ? () -> basisOfOldReading(fingerprint) : fingerprint::value;
    writer = new JournalWriter(file, initial, basis, new Disk(), System::nanoTime);
    writer.reservations.putAll(restoredReservations);
    restoredReservations = Map.of();
    syncer = new AgentThread("state", this::work);
    syncer.start();
  }

  /**
   * Takes a directory, making it if need be.
   *
   * @param configured the state of the topology file, which is empty if there is none
   * @param fingerprint of that file
   */
  public static StateDirectory open(
      Path directory, LinkState configured, TopologyFingerprint fingerprint) {
    try {
      Files.createDirectories(directory);
      FileChannel lock =
          FileChannel.open(
              directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        if (!tryLock(lock)) {
          throw new BadInputException(
              "state directory " + directory + " is in use by another daemon");
        }
        return new StateDirectory(directory, configured, fingerprint, lock);
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot use state directory " + directory + ": " + Disk.reason(e), e);
    }
  }

  /** The state to start from: the saved one, or else the topology file's. */
  public LinkState restored() {
    return writer.latest();
  }

  /** The reservations to start from. They outlast a change of the topology file. */
  public List<ReservationRecord> reservations() {
    return List.copyOf(writer.reservations.values());
  }

  /** Lookups need not wait for the first file to be written, but what is to be saved must. */
  @Override
  public void record(List<Command> commands, LinkState after) {
    Uninterruptibles.awaitUninterruptibly(firstRound);
    writer.record(commands, after);
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    status.addParts(status());
  }

  PartStatus status() {
    PartStatus.Builder status =
        PartStatus.newBuilder()
            .setName("state")
            .setSummary(
                "kept in " + directory + (keepsOldReading ? "; it " + oldReadingAdvice() : ""));
    String problem = writer.problem();
    if (problem != null) {
      status.addProblems(problem);
    }
    if (setAside != null && Files.exists(setAside)) {
      status.addProblems("an unusable file was set aside as " + setAside);
    }
    if (laterCopy != null && Files.exists(laterCopy)) {
      status.addProblems("records of a later release were skipped, and are kept in " + laterCopy);
    }
    return status.build();
  }

  /** Puts all on disk. Close the conductor first. */
  @Override
  public void close() {
    syncer.close();
    writer.close();
    try {
      lock.close();
    } catch (IOException e) {
      Log.warn("cannot unlock " + directory + ": " + Disk.reason(e));
    }
  }

  /** The first round writes a new file, which is also how a torn tail goes. */
  private long work() {
    try {
      return writer.work();
    } finally {
      firstRound.countDown();
    }
  }

  private static boolean tryLock(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  private @Nullable LinkState restore(LinkState configured, TopologyFingerprint fingerprint)
      throws IOException {
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      Log.info("state directory " + directory + " holds no state yet");
      return null;
    }
    JournalReplay.Result saved = JournalReplay.of(file);
    if (saved.fault() != null) {
      setAside = unusedName("state.unusable-");
      new Disk().rename(file, setAside);
      Log.error(file + " " + saved.fault() + "; it is set aside as " + setAside.getFileName());
    } else if (saved.skipped() > 0) {
      // The file is about to be written anew, without them.
      laterCopy = Files.copy(file, unusedName("state.later-"));
      Log.warn(
          file
              + ": skipped "
              + saved.skipped()
              + " records of a later release; they are kept in "
              + laterCopy.getFileName());
    }
    if (saved.tornBytes() > 0) {
      Log.warn(file + ": cut off a torn tail of " + saved.tornBytes() + " bytes");
    }
    LinkState state = saved.state();
    // A snapshot with no seal may hold calls that were released while it was written.
    restoredReservations = state == null ? Map.of() : saved.reservations();
    boolean differs = state != null && saved.basis() != fingerprint.value();
    keepsOldReading = differs && grewFromOldReading(saved, fingerprint);
    if (keepsOldReading) {
      Log.warn("the saved state " + oldReadingAdvice());
    } else if (differs) {
      Log.warn("the topology file has changed since " + file + " was saved; the file wins");
      return state == null ? null : withDrainsOf(state, configured);
    }
    if (state != null) {
      Log.info("state directory " + directory + ": restored generation " + state.generation());
    }
    return state;
  }

  /** Whether the topology file is unchanged, and only this release reads it differently. */
  private static boolean grewFromOldReading(
      JournalReplay.Result saved, TopologyFingerprint fingerprint) {
    return saved.version() == JournalFormat.FIRST_VERSION
        ? fingerprint.wasAtVersion1(saved.basis())
        : saved.basis() == basisOfOldReading(fingerprint);
  }

  /**
   * Marks a state as release 1.0's, yet ties it to what the file says now, so that edits are seen.
   */
  private static long basisOfOldReading(TopologyFingerprint fingerprint) {
    return ~fingerprint.value();
  }

  private String oldReadingAdvice() {
    return "keeps release 1.0's reading of the topology file, which this release reads differently; to take the new reading, and lose the saved updates, stop the daemon and delete "
        + file;
  }

  /** Maintenance goes on whatever has changed in the file. */
  private static LinkState withDrainsOf(LinkState saved, LinkState configured) {
    List<Drain> drains =
        saved.layers().drains().values().stream()
            .filter(drain -> !drain.by().equals(Layers.TOPOLOGY_FILE))
            .toList();
    return drains.isEmpty()
        ? configured
        : configured.after(List.of(new DrainChange(List.of(), drains)));
  }

  private Path unusedName(String stem) {
    for (int number = 1; ; number++) {
      Path name = directory.resolve(stem + number);
      if (!Files.exists(name, LinkOption.NOFOLLOW_LINKS)) {
        return name;
      }
    }
  }
}
