package io.altpath.daemon.api.transport;

import io.altpath.daemon.support.memory.MemoryAccount;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.IntSupplier;

/**
 * Holds streaming calls to their limit. At the limit, one whose reader has stalled makes way. An
 * update stream always gets in, if need be as a spare in place of the least active spare. Any
 * thread may call.
 */
final class StreamLimiter {
  static final int SPARE_UPDATE_STREAMS = 32;

  private final IntSupplier limit;
  private final ErrorStatuses errors;
  private final Set<OpenCall<?>> admitted = new LinkedHashSet<>();
  private final Set<OpenCall<?>> spares = new LinkedHashSet<>();

  StreamLimiter(IntSupplier limit, ErrorStatuses errors) {
    this.limit = limit;
    this.errors = errors;
  }

  /** Counts a stream until it is removed, or refuses it. */
  synchronized void add(OpenCall<?> call, boolean isUpdate) {
    int max = limit.getAsInt();
    if (admitted.size() >= max) {
      OpenCall<?> slowest = Collections.max(admitted, Comparator.comparingLong(OpenCall::unreadNs));
      if (slowest.unreadNs() >= MemoryAccount.STALLED_NS) {
        evict(admitted, slowest, max);
      }
    }
    if (admitted.size() < max) {
      admitted.add(call);
    } else if (isUpdate) {
      if (spares.size() == SPARE_UPDATE_STREAMS) {
        evict(spares, Collections.max(spares, Comparator.comparingLong(OpenCall::quietNs)), max);
      }
      spares.add(call);
    } else {
      throw UsageLimit.refusal("streams", max);
    }
  }

  synchronized void remove(OpenCall<?> call) {
    admitted.remove(call);
    spares.remove(call);
  }

  private void evict(Set<OpenCall<?>> from, OpenCall<?> call, int max) {
    from.remove(call);
    call.evict(errors.status(UsageLimit.refusal("streams", max)));
  }
}
