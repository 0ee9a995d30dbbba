package io.altpath.daemon.routing.table;

import io.altpath.daemon.support.agent.DutyCycle;
import io.altpath.v1.ClassStatus;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Holds the latest table of one source and class. Any thread may read it. */
public final class TableSlot {
  /**
   * A table, its memory, and what status says of it.
   *
   * @param wholeNs how long it took when it was last computed whole
   */
  record Entry(
      RouteTable table, TableMemory memory, ClassStatus counts, long startNs, long wholeNs) {}

  /**
   * Why a table is left out.
   *
   * @param wantedBytes the grant that was refused or revoked
   * @param retryNs when it may be tried again
   */
  record Shortage(long wantedBytes, long generation, long epoch, long retryNs) {
    Shortage retryingAt(long ns) {
      return new Shortage(wantedBytes, generation, epoch, ns);
    }
  }

  private final String source;
  private final NamedClass namedClass;
  private final AtomicReference<@Nullable Entry> entry = new AtomicReference<>();

  /** Whether a policy, a watcher or a search has wanted it since its table was last replaced. */
  volatile boolean inDemand;

  /** Whether the settings no longer call for it. */
  volatile boolean retired;

  volatile @Nullable Shortage shortage;

  // The rest belongs to the scheduler's thread.
  Renewal due = Renewal.WHOLE;
  boolean hasJob;
  @Nullable DutyCycle rest;

  /** The size of the table last put in, which outlasts its revocation. */
  long tableBytes;

  TableSlot(String source, NamedClass namedClass) {
    this.source = source;
    this.namedClass = namedClass;
  }

  /** The id of the source. */
  public String source() {
    return source;
  }

  public NamedClass namedClass() {
    return namedClass;
  }

  /** Returns null until the first table is ready, and while there is no room for it. */
  public @Nullable RouteTable table() {
    Entry latest = entry.get();
    return latest == null ? null : latest.table;
  }

  /** Whether the heap has no room for its table. */
  public boolean isLeftOut() {
    return shortage != null;
  }

  @Nullable Entry entry() {
    return entry.get();
  }

  /** Puts a table in, or none, and gives back the memory of the one before. */
  void replace(@Nullable Entry next) {
    tableBytes = next == null ? 0 : next.memory.bytes();
    Entry old = entry.getAndSet(next);
    if (old != null) {
      old.memory.close();
    }
    dropIfRevoked();
  }

  /** Any thread may call. */
  void dropIfRevoked() {
    entry.updateAndGet(latest -> latest == null || latest.memory.isRevoked() ? null : latest);
  }

  /** Gives back the table's memory, but leaves the table to the lookups that are under way. */
  void retire() {
    retired = true;
    Entry latest = entry.get();
    if (latest != null) {
      latest.memory.close();
    }
  }

  /** Answers from the routes of a retired slot, if they can serve, until it has its own. */
  void inherit(TableSlot retiredSlot, TableMemory memory) {
    Entry old = retiredSlot.entry();
    RouteTable table = old == null ? null : old.table.inheritedBy(namedClass);
    inDemand = retiredSlot.inDemand;
    if (old == null || table == null) {
      memory.close();
    } else {
      memory.settle(old.memory.bytes());
      replace(new Entry(table, memory, old.counts, old.startNs, old.wholeNs));
    }
  }
}
