package io.altpath.daemon.support.memory;

import io.altpath.daemon.support.agent.LimitExceededException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;

/**
 * Stops a computation before it exhausts the heap. What a search will take is not known in advance,
 * so this backs the {@link MemoryAccount} with what the collector has measured.
 */
public final class HeapGuard {
  private static final int MAX_LIVE_PERCENT = 90;

  /** Loaded only once the heap is half full, as the management classes take time and memory. */
  private static final class OldGeneration {
    /** Only a pool of long-lived objects supports a usage threshold. */
    static final List<MemoryPoolMXBean> POOLS =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
            .toList();

    static boolean wasFullAfterLastCollection() {
      for (MemoryPoolMXBean pool : POOLS) {
        MemoryUsage live = pool.getCollectionUsage();
        if (live != null
            && live.getMax() > 0
            && live.getUsed() > live.getMax() / 100 * MAX_LIVE_PERCENT) {
          return true;
        }
      }
      return false;
    }
  }

  private HeapGuard() {}

  /**
   * Refuses if live objects all but fill the heap. Cheap enough for a search to call as it goes.
   *
   * @param what the subject of the refusal, such as "this search"
   */
  public static void check(String what) {
    Runtime jvm = Runtime.getRuntime();
    if (jvm.totalMemory() - jvm.freeMemory() > jvm.maxMemory() / 2
        && OldGeneration.wasFullAfterLastCollection()) {
      // The figure may date from before another computation was stopped.
      System.gc();
      if (OldGeneration.wasFullAfterLastCollection()) {
        throw new LimitExceededException(
            what + " would exhaust the heap; ask for less, or raise the daemon's -Xmx");
      }
    }
  }
}
