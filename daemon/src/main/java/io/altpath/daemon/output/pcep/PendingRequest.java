package io.altpath.daemon.output.pcep;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.linkstate.ledger.PathBookings;
import io.altpath.daemon.policy.delegation.DelegatedPath;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.PathMetric;
import io.altpath.daemon.policy.delegation.search.ReadyPaths;
import io.altpath.daemon.wire.pcep.PathAttributes.Metric;
import io.altpath.daemon.wire.pcep.PcepEncoder;
import io.altpath.daemon.wire.pcep.PcepMessage.Request;
import io.altpath.v1.LspStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A request, until it has had a path. One with a bandwidth stays until the PCC reports an LSP with
 * that path, which takes its booking over, or for a grace time.
 *
 * <p>PCEP has no way to correct a NO-PATH, and FRR's pathd neither asks again nor delegates. It
 * does ask again in a new session. So once a path has appeared and the PCC has had time to ask by
 * itself, we close the session.
 */
final class PendingRequest extends PccPath {
  static final long ASK_AGAIN_NS = TimeUnit.SECONDS.toNanos(30);

  /** A feed may need a moment after a start. FRR repeats a request after 30 s. */
  static final long TOPOLOGY_WAIT_NS = TimeUnit.SECONDS.toNanos(20);

  final Request request;

  /** The path that it has had. */
  @Nullable ImmutableIntArray replied;

  private long repliedNs;
  private final long askedNs;
  private boolean refused;
  private OptionalLong possibleSinceNs = OptionalLong.empty();

  PendingRequest(PccPaths owner, Request request, RequestedPath wanted) {
    super(owner);
    this.request = request;
    this.askedNs = owner.context().nowNs();
    ends = request.ends();
    requested = wanted;
  }

  @Override
  String name() {
    return "request " + request.id().number();
  }

  @Override
  void addTo(LspStatus.Builder status) {
    status.setName(name());
    if (replied != null) {
      status.addAllLabels(replied.asList());
    }
  }

  @Override
  long sendDue(long nowNs) {
    if (replied != null) {
      return awaitReport(nowNs);
    }
    DelegatedPath path = Objects.requireNonNull(kept);
    LabeledPath found = path.inUse();
    if (path.isUndecided()) {
      return NO_TIMER;
    } else if (refused) {
      return awaitNewRequest(found != null, nowNs);
    } else if (found != null) {
      owner.session().reply(request, found.labels(), metrics(path), nowNs);
      release();
      replied = found.labels();
      repliedNs = nowNs;
      setState(LspState.UPDATING);
      owner.expectReport(this);
      return awaitReport(nowNs);
    } else if (!owner.context().agent().hasNetwork() && nowNs - askedNs < TOPOLOGY_WAIT_NS) {
      return askedNs + TOPOLOGY_WAIT_NS - nowNs;
    } else {
      refuse(path.ready(), nowNs);
    }
    return NO_TIMER;
  }

  private long awaitReport(long nowNs) {
    long leftNs = bookingId.isEmpty() ? 0 : repliedNs + PathBookings.GRACE_NS - nowNs;
    if (leftNs > 0) {
      return leftNs;
    }
    owner.cancel(request.id().number());
    return NO_TIMER;
  }

  private void refuse(ReadyPaths none, long nowNs) {
    owner.context().agent().stopBooking(Objects.requireNonNull(kept));
    bookingId = "";
    int unknownEnds =
        (none.headEnd().isEmpty() ? PcepEncoder.UNKNOWN_SOURCE : 0)
            | (none.destination().isEmpty() ? PcepEncoder.UNKNOWN_DESTINATION : 0);
    owner.session().noPath(request, unknownEnds, nowNs);
    refused = true;
    setState(LspState.NO_PATH);
    tell("has no path: " + reason());
    owner.remember(this);
  }

  private long awaitNewRequest(boolean possible, long nowNs) {
    if (!possible) {
      possibleSinceNs = OptionalLong.empty();
      return NO_TIMER;
    }
    possibleSinceNs = OptionalLong.of(possibleSinceNs.orElse(nowNs));
    long leftNs = possibleSinceNs.getAsLong() + ASK_AGAIN_NS - nowNs;
    if (leftNs > 0) {
      return leftNs;
    }
    owner.session().close(name() + " now has a path, which it will ask for only in a new session");
    return NO_TIMER;
  }

  /** A bound goes back before its figure: pathd keeps the first of each type, for its reports. */
  private List<Metric> metrics(DelegatedPath path) {
    Map<Integer, List<Metric>> byType = new LinkedHashMap<>();
    for (Metric asked : request.attributes().metrics()) {
      float value = asked.computed() ? measure(path, asked) : -1;
      if (value >= 0) {
        Metric figure = new Metric(asked.type(), value, false, true, asked.required());
        byType.putIfAbsent(asked.type(), asked.bound() ? List.of(asked, figure) : List.of(figure));
      }
    }
    return byType.values().stream().flatMap(List::stream).toList();
  }

  private float measure(DelegatedPath path, Metric asked) {
    if (asked.type() == Metric.SID_DEPTH) {
      return Objects.requireNonNull(path.inUse()).labels().length();
    }
    PathMetric metric = RequestedPath.metricOf(asked);
    float total = metric == null ? -1 : (float) owner.context().agent().measure(path, metric);
    return metric == PathMetric.DELAY ? total / RequestedPath.NS_IN_A_MICROSECOND : total;
  }
}
