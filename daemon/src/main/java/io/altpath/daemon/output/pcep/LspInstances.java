package io.altpath.daemon.output.pcep;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.wire.pcep.PathAttributes;
import io.altpath.daemon.wire.pcep.PcepMessage.OperationalState;
import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last reports of one LSP. In make-before-break it has two instances, which the PCC reports and
 * removes apart (RFC 8231, section 6.2). The LSP ID 0 stands for all of them.
 */
final class LspInstances {
  private static final int MAX_LABELS_KEPT = 127;

  private Report latest;

  /** The instance that was reported before, until it is removed or has been replaced. */
  private @Nullable Report previous;

  LspInstances(Report first) {
    latest = first;
  }

  Report latest() {
    return latest;
  }

  /** Takes a report that removes nothing. */
  void take(Report next) {
    if (differ(next, latest) && (previous == null || !differ(next, previous) || isUp(latest))) {
      previous = latest;
    }
    // A PCC may never report the removal of what an active instance has replaced.
    if (next.instance() == 0
        || (previous != null
            && next.state() == OperationalState.ACTIVE
            && isOlder(previous, next))) {
      previous = null;
    }
    latest = slim(next);
  }

  /** Takes the end of one instance. Returns false for any other report, and for the last one's. */
  boolean endOne(Report next) {
    if (differ(next, latest)) {
      boolean ends =
          next.removed()
              || next.state() == OperationalState.GOING_DOWN
              || (next.state() == OperationalState.DOWN && isOlder(next, latest));
      if (next.removed() && previous != null && !differ(next, previous)) {
        previous = null;
      }
      return ends;
    } else if (next.removed() && next.instance() != 0 && previous != null) {
      latest = previous;
      previous = null;
      return true;
    }
    return false;
  }

  /** Keeps of a report only what an update repeats, and what is listed. */
  private Report slim(Report next) {
    ImmutableIntArray labels = next.labels();
    return new Report(
        next.srpId(),
        next.plspId(),
        next.instance(),
        next.delegated(),
        next.removed(),
        next.administrativelyUp(),
        next.state(),
        next.segmentRouting() || latest.segmentRouting(),
        "",
        null,
        labels.subArray(0, Math.min(labels.length(), MAX_LABELS_KEPT)).trimmed(),
        new PathAttributes(
            next.attributes().bandwidth(), next.attributes().lspa(), List.of(), List.of()),
        next.errorCode());
  }

  private static boolean differ(Report one, Report other) {
    return one.instance() != other.instance() && one.instance() != 0 && other.instance() != 0;
  }

  /** LSP IDs count up, and wrap at 16 bits. */
  private static boolean isOlder(Report one, Report other) {
    return (short) (one.instance() - other.instance()) < 0;
  }

  private static boolean isUp(Report report) {
    return report.state() == OperationalState.UP || report.state() == OperationalState.ACTIVE;
  }
}
