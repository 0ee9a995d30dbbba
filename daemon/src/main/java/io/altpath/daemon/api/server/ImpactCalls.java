package io.altpath.daemon.api.server;

import com.google.common.collect.Iterators;
import io.altpath.daemon.analysis.load.OfferedTraffic;
import io.altpath.daemon.api.messages.ImpactMessages;
import io.altpath.daemon.files.traffic.DemandMatrix;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.policy.PolicyPreview;
import io.altpath.daemon.routing.impact.FailedSnapshot;
import io.altpath.daemon.routing.impact.ImpactAnalysis;
import io.altpath.daemon.routing.impact.ImpactQuery;
import io.altpath.daemon.routing.impact.LookupContext;
import io.altpath.daemon.routing.table.NamedClass;
import io.altpath.daemon.routing.table.TableSet;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.ImpactRequest;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.ImpactResponse.PolicyChange;
import io.grpc.Context;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Answers the call Impact in one snapshot. It searches, so no event loop calls. */
final class ImpactCalls {
  /** A demand is held as a message, as a checked entry and as a rate until the answer has ended. */
  private static final long HEAP_BYTES_PER_DEMAND = 320;

  private final Backend backend;

  ImpactCalls(Backend backend) {
    this.backend = backend;
  }

  /**
   * Checks a request, and returns the parts of its answer, each computed as it is taken.
   *
   * @param reserve hears of the heap that the traffic will take, and may refuse
   */
  Iterator<ImpactResponse> answer(ImpactRequest request, LongConsumer reserve) {
    reserve.accept(HEAP_BYTES_PER_DEMAND * request.getTraffic().getDemandsCount());
    Snapshot snapshot = backend.conductor().snapshot();
    TableSet tables = backend.tables().tableSet();
    Warnings warnings = new Warnings();
    ImpactQuery query = resolve(request, snapshot.state(), tables, warnings);
    ImpactAnalysis analysis =
        new ImpactAnalysis(LookupContext.ofDaemon(snapshot, tables, WorkerPool::solver), query);
    List<Supplier<Iterator<ImpactResponse>>> parts =
        List.of(
            () ->
                new ResponseChunks<>(
                    ImpactMessages.changes(analysis),
                    chunk -> ImpactResponse.newBuilder().addAllChanges(chunk).build()),
            () ->
                new ResponseChunks<>(
                    policies(snapshot, query),
                    chunk -> ImpactResponse.newBuilder().addAllPolicies(chunk).build()),
            () ->
                new ResponseChunks<>(
                    ImpactMessages.loads(analysis),
                    chunk -> ImpactResponse.newBuilder().addAllLinkLoads(chunk).build()),
            () ->
                Iterators.singletonIterator(
                    ImpactMessages.summary(analysis).addAllWarnings(warnings.lines()).build()));
    return Iterators.filter(
        Iterators.concat(Iterators.transform(parts.iterator(), Supplier::get)),
        part -> part.getSerializedSize() > 0);
  }

  private Iterator<PolicyChange> policies(Snapshot now, ImpactQuery query) {
    List<PolicyPreview> previews = backend.policies().get();
    if (previews.isEmpty()) {
      return Collections.emptyIterator();
    }
    Snapshot failed = FailedSnapshot.of(now, query.failures());
    return previews.stream()
        .flatMap(each -> each.preview(now, failed, Context.current()::isCancelled).stream())
        .map(impact -> ImpactMessages.policy(impact, now.state()))
        .iterator();
  }

  private static ImpactQuery resolve(
      ImpactRequest request, LinkState state, TableSet tables, Warnings warnings) {
    NamedClass selected = tables.settings().requireClass(request.getClassName());
    List<Integer> sources =
        request.getFrom().isEmpty()
            ? tables.sources().stream().map(state::findNode).filter(node -> node >= 0).toList()
            : List.of(state.requireNode("from", request.getFrom()));
    if (sources.isEmpty()) {
      warnings.add("no route is examined: from is missing, and the daemon has no source");
    }
    OfferedTraffic traffic =
        request.hasTraffic()
            ? new OfferedTraffic(
                DemandMatrix.of(request.getTraffic(), warnings), state.network(), state::requireId)
            : null;
    return new ImpactQuery(
        ImpactMessages.failures(request, state),
        sources,
        request.getClassName().isEmpty()
            ? List.copyOf(tables.settings().classes().values())
            : List.of(selected),
        traffic,
        selected);
  }
}
