package io.altpath.daemon.support.memory;

import io.altpath.daemon.support.agent.LimitExceededException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Admission control for the heap. Whatever grows with input reserves its bytes here first, and is
 * refused or left out if they do not fit. Any thread may call.
 *
 * <p>When room is short, revocable grants give way: first those that wait for a stalled client,
 * then those of a lower {@link MemoryUse}, and among clients the one that holds most. Nothing is
 * revoked unless that makes enough room.
 */
@SuppressWarnings("EnumOrdinal") // Every call updates a sum, and an EnumMap would box it.
public final class MemoryAccount {
  /** A client that has kept a holder waiting for this long yields to everything. */
  public static final long STALLED_NS = TimeUnit.SECONDS.toNanos(2);

  /** Room past the limit for small requests, so that a failure can be reported when it is full. */
  static final long OVERDRAFT_BYTES = 2 << 20;

  static final long SMALL_BYTES = 64 << 10;

  /** What an empty daemon takes. */
  private static final long BASE_BYTES = 8 << 20;

  /** Small holders are revoked this much ahead, so that not every call must sort them all. */
  private static final long REVOKE_AHEAD_BYTES = 256 << 10;

  private record Candidate(MemoryGrant grant, boolean stalled) {}

  private static final Comparator<Candidate> FIRST_TO_YIELD =
      Comparator.comparing(Candidate::stalled)
          .thenComparing(candidate -> candidate.grant.use)
          .thenComparingLong(candidate -> candidate.grant.bytes)
          .reversed();

  private final long limitBytes;
  private final long[] usedBytes = new long[MemoryUse.values().length];
  private final Set<MemoryGrant> revocable = new LinkedHashSet<>();
  private long totalBytes;
  private long revocations;

  public MemoryAccount(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /** Returns an account of this JVM's heap. A third is left to the collector and to searches. */
  public static MemoryAccount ofHeap() {
    return new MemoryAccount(Math.max(1, Runtime.getRuntime().maxMemory() / 3 * 2 - BASE_BYTES));
  }

  /** Returns what a client is told when its call's grant has been revoked. */
  public static LimitExceededException revocation() {
    return new LimitExceededException(
        "this call held memory that others needed more; retry after a pause");
  }

  /** Opens an empty grant that lasts until it is closed. */
  public MemoryGrant open(MemoryUse use) {
    return new MemoryGrant(this, use, null);
  }

  /**
   * Opens an empty grant that may be revoked. It must be closed unless it was. The holder is not
   * called while it is empty, so a constructor may pass {@code this}.
   */
  public synchronized MemoryGrant open(MemoryUse use, Revocable holder) {
    MemoryGrant grant = new MemoryGrant(this, use, holder);
    revocable.add(grant);
    return grant;
  }

  public long limitBytes() {
    return limitBytes;
  }

  public synchronized long usedBytes(MemoryUse use) {
    return usedBytes[use.ordinal()];
  }

  /** Counts the grants that have been revoked. */
  public synchronized long revocations() {
    return revocations;
  }

  boolean resize(MemoryGrant grant, long bytes, boolean forced) {
    List<MemoryGrant> revoked;
    synchronized (this) {
      if (grant.closed) {
        return false;
      }
      revoked = roomFor(grant, bytes, forced);
      if (revoked != null || forced) {
        setBytes(grant, bytes);
      }
      if (revoked == null || revoked.isEmpty()) {
        return revoked != null;
      }
      revoked.forEach(this::close);
      revocations += revoked.size();
    }
    revoked.forEach(each -> Objects.requireNonNull(each.holder).revoke());
    return true;
  }

  synchronized void close(MemoryGrant grant) {
    setBytes(grant, 0);
    grant.closed = true;
    if (grant.holder != null) {
      revocable.remove(grant);
    }
  }

  synchronized LimitExceededException refusal(MemoryGrant grant, long bytes, String what) {
    MemoryUse use = grant.use;
    long networkBytes = usedBytes(MemoryUse.NETWORK) - (use == MemoryUse.NETWORK ? grant.bytes : 0);
    long neededLimit =
        Math.max(
            100 * bytes / use.maxSharePercent, 100 * (networkBytes + bytes) / use.maxFillPercent);
    // The collector keeps a little of -Xmx for itself.
    long heapMib = (((neededLimit + BASE_BYTES) / 2 * 3 * 11 / 10) >> 20) + 1;
    return new LimitExceededException(
        neededLimit > limitBytes
            ? String.format(
                Locale.ROOT,
                "%s needs a heap of about %d MiB; raise the daemon's -Xmx",
                what,
                heapMib)
            : String.format(
                Locale.ROOT,
                "%s needs %d KiB of memory, which is in use for now; retry after a pause",
                what,
                bytes >> 10));
  }

  /** Returns the grants that must be revoked to make room, or null if there is none. */
  private @Nullable List<MemoryGrant> roomFor(MemoryGrant wanting, long bytes, boolean forced) {
    MemoryUse use = wanting.use;
    long growth = bytes - wanting.bytes;
    long overdraft =
        forced || (use == MemoryUse.REQUESTS && bytes <= SMALL_BYTES) ? OVERDRAFT_BYTES : 0;
    long overShare = usedBytes(use) + growth - overdraft - limitBytes / 100 * use.maxSharePercent;
    long overTotal = totalBytes + growth - overdraft - limitBytes / 100 * use.maxFillPercent;
    if (growth <= 0 || (overShare <= 0 && overTotal <= 0)) {
      return List.of();
    }
    List<MemoryGrant> chosen = new ArrayList<>();
    for (Candidate candidate : candidates(wanting, bytes)) {
      MemoryGrant each = candidate.grant;
      boolean sameUse = each.use == use;
      long ahead = sameUse && each.bytes <= SMALL_BYTES ? REVOKE_AHEAD_BYTES : 0;
      if (overTotal + ahead > 0 || (sameUse && overShare + ahead > 0)) {
        chosen.add(each);
        overTotal -= each.bytes;
        overShare -= sameUse ? each.bytes : 0;
      }
    }
    return overShare <= 0 && overTotal <= 0 ? chosen : null;
  }

  /** Lists what may yield to a grant of this size. Of equals, the oldest comes first. */
  private List<Candidate> candidates(MemoryGrant wanting, long bytes) {
    List<Candidate> candidates = new ArrayList<>();
    for (MemoryGrant each : revocable) {
      if (each.bytes == 0 || each.equals(wanting)) {
        continue;
      }
      long stalledNs = Objects.requireNonNull(each.holder).stalledNs();
      boolean stalled = stalledNs >= STALLED_NS;
      // Tables that displaced each other would be computed again and again.
      boolean yields =
          each.use == wanting.use
              ? each.use != MemoryUse.TABLES && each.bytes >= bytes
              : each.use.compareTo(wanting.use) > 0 && wanting.use != MemoryUse.TABLES;
      if (stalled || (yields && stalledNs >= 0)) {
        candidates.add(new Candidate(each, stalled));
      }
    }
    candidates.sort(FIRST_TO_YIELD);
    return candidates;
  }

  private void setBytes(MemoryGrant grant, long bytes) {
    usedBytes[grant.use.ordinal()] += bytes - grant.bytes;
    totalBytes += bytes - grant.bytes;
    grant.bytes = bytes;
  }
}
