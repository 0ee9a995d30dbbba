package io.altpath.daemon.output.pcep;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.policy.delegation.DelegatedPath;
import io.altpath.daemon.policy.delegation.Delegation;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.TimeMessages;
import io.altpath.daemon.wire.pcep.EndPoints;
import io.altpath.daemon.wire.pcep.PathAttributes;
import io.altpath.v1.LspStatus;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One path of a PCC: an LSP, or a request that has had no path yet. For the event loop. */
abstract sealed class PccPath permits ReportedLsp, PendingRequest {
  /** What {@link #sendDue} returns if only news can give it more to do. */
  static final long NO_TIMER = Long.MAX_VALUE;

  final PccPaths owner;
  @Nullable EndPoints ends;
  @Nullable RequestedPath requested;
  @Nullable DelegatedPath kept;

  /** What the ledger may hold its bandwidth under, or empty. */
  String bookingId = "";

  private @Nullable LspState state;
  private Instant changed;
  private String cause = "";

  PccPath(PccPaths owner) {
    this.owner = owner;
    this.changed = owner.context().events().now();
  }

  /** Sends what the PCC should hear now, and returns the ns until that may change by itself. */
  abstract long sendDue(long nowNs);

  /** Adds what is particular to its kind. */
  abstract void addTo(LspStatus.Builder status);

  /** Names it among its peer's paths. */
  abstract String name();

  /** Hands it to the keeper, or closes the session if there is no memory for that. */
  void keep(Delegation delegation) {
    kept =
        owner
            .context()
            .agent()
            .open(
                delegation,
                why -> {
                  changed(why);
                  owner.markDue(this);
                });
    if (kept == null) {
      owner.closeForMemory();
    }
  }

  void endBooking() {
    if (!bookingId.isEmpty()) {
      owner.context().booker().release(bookingId);
      owner.forgetBooking(bookingId);
    }
    bookingId = "";
  }

  /** Takes it from the keeper. Its booking stays. */
  void release() {
    if (kept != null) {
      owner.context().agent().close(kept);
    }
    kept = null;
  }

  void changed(String why) {
    changed = owner.context().events().now();
    cause = why;
  }

  /** Takes null when it is gone. */
  void setState(@Nullable LspState next) {
    owner.peer().count(state, next);
    state = next;
  }

  /** Adds to the history, once what has been sent is on its way. */
  void tell(String news) {
    owner.tell(name(), cause, news);
  }

  /** Why it has no path, or else empty. */
  String reason() {
    PathAttributes.Unsupported obstacle = requested == null ? null : requested.obstacle();
    if (obstacle != null) {
      return "it requires " + obstacle.what();
    }
    return kept == null || kept.inUse() != null ? "" : kept.ready().reason();
  }

  LspStatus status() {
    LspStatus.Builder status =
        LspStatus.newBuilder()
            .setPeer(owner.peer().name())
            .setState(EnumWords.of(Objects.requireNonNullElse(state, LspState.WAITING)))
            .setReason(reason())
            .setChanged(TimeMessages.toMessage(changed))
            .setCause(cause);
    if (ends != null) {
      status
          .setFrom(InetAddresses.toAddrString(ends.source()))
          .setTo(InetAddresses.toAddrString(ends.destination()));
    }
    if (requested != null) {
      status.setConstraints(requested.toMessage());
    }
    LabeledPath inUse = kept == null ? null : kept.inUse();
    if (kept != null && inUse != null && reason().isEmpty()) {
      status
          .addAllLinks(inUse.links())
          .setBackups(
              (int)
                  kept.ready().paths().stream()
                      .filter(path -> !path.links().equals(inUse.links()))
                      .count())
          .setSearching(kept.awaitsSearch());
    }
    addTo(status);
    return status.build();
  }
}
