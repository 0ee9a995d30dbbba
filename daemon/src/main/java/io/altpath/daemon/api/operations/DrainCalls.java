package io.altpath.daemon.api.operations;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import io.altpath.daemon.api.messages.ImpactMessages;
import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.LinkIds;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.policy.PolicyPreview;
import io.altpath.daemon.routing.impact.DrainImpact;
import io.altpath.daemon.routing.impact.ImpactAnalysis;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.schema.DrainMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.memory.HeapGuard;
import io.altpath.solver.Solver;
import io.altpath.v1.DrainRequest;
import io.altpath.v1.DrainResponse;
import io.altpath.v1.ImpactResponse;
import io.altpath.v1.UndrainRequest;
import io.grpc.Context;
import io.grpc.Deadline;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Answers the calls Drain and Undrain. They wait for the conductor, so no event loop calls. */
public final class DrainCalls {
  private static final int MAX_LISTED = 100;
  private static final int MAX_LISTED_BYTES = 1 << 19;
  private static final int MAX_REASON_BYTES = 256;
  private static final double MAX_SECONDS = 1e9;

  private final Conductor conductor;
  private final TableScheduler tables;
  private final Supplier<List<PolicyPreview>> policies;
  private final ErrorStatuses errors;
  private final ThreadFactory threads = new DefaultThreadFactory("drain", true);

  /** Only one drain at a time works out what it moved, which leaves a thread for the next. */
  private final Semaphore analysing = new Semaphore(1);

  public DrainCalls(
      Conductor conductor,
      TableScheduler tables,
      Supplier<List<PolicyPreview>> policies,
      ErrorStatuses errors) {
    this.errors = errors;
    this.conductor = conductor;
    this.tables = tables;
    this.policies = policies;
  }

  /** Drains first, and then works out what that has moved, if it can in time. */
  public DrainResponse drain(DrainRequest request, String client) {
    InputLimits.requireAtMost(request.getReasonBytes().size(), MAX_REASON_BYTES, "bytes of reason");
    Instant now = conductor.events().now();
    Instant until =
        request.hasDurationSeconds() ? now.plusMillis(millis(request.getDurationSeconds())) : null;
    DrainImpact impact = new DrainImpact(conductor.snapshot(), tables.tableSet());
    String by = Ascii.truncate(client, MAX_REASON_BYTES / 4, "...");
    List<Drain> drains =
        subjects(request.getLinksList(), request.getNodesList(), impact.before().state()).stream()
            .map(subject -> new Drain(subject, request.getReason(), by, now, until))
            .toList();
    DrainChange change = new DrainChange(List.of(), drains);
    DrainResponse.Builder response = apply(change, drains, client);
    return response.mergeFrom(movesInTime(impact, change)).build();
  }

  public DrainResponse undrain(UndrainRequest request, String client) {
    LinkState state = conductor.state();
    List<Drain> drains =
        subjects(request.getLinksList(), request.getNodesList(), state).stream()
            .flatMap(subject -> Stream.ofNullable(state.layers().drains().get(subject)))
            .toList();
    return apply(
            new DrainChange(drains.stream().map(Drain::subject).toList(), List.of()),
            drains,
            client)
        .build();
  }

  private DrainResponse.Builder apply(DrainChange change, List<Drain> drains, String client) {
    try {
      return DrainResponse.newBuilder()
          .setGeneration(conductor.submit(change, client).join().generation())
          .addAllDrains(Lists.transform(drains, DrainMessages::toMessage));
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException refusal ? refusal : e;
    }
  }

  /**
   * Waits for the analysis for half of the time that the call has left. It answers with a warning
   * if that fails, since an error would tell the client that nothing was drained.
   */
  private DrainResponse movesInTime(DrainImpact impact, DrainChange change) {
    if (!analysing.tryAcquire()) {
      return unknownMoves("the daemon is still busy with another drain");
    }
    Context call = Context.current();
    Deadline end = call.getDeadline();
    long waitNs = end == null ? Long.MAX_VALUE : end.timeRemaining(NANOSECONDS) / 2;
    FutureTask<DrainResponse> analysis =
        new FutureTask<>(
            () -> {
              try {
                return moves(impact, change, call);
              } finally {
                analysing.release();
              }
            });
    threads.newThread(analysis).start();
    try {
      return Objects.requireNonNull(
          Uninterruptibles.getUninterruptibly(analysis, waitNs, NANOSECONDS));
    } catch (TimeoutException e) {
      return unknownMoves("that takes longer than the call may");
    } catch (ExecutionException e) {
      return unknownMoves(
          String.valueOf(errors.status(Objects.requireNonNull(e.getCause())).getDescription()));
    }
  }

  private static DrainResponse unknownMoves(String why) {
    return DrainResponse.newBuilder()
        .addWarnings("the drain holds, but what it moved is unknown: " + why)
        .build();
  }

  private DrainResponse moves(DrainImpact impact, DrainChange change, Context call) {
    DrainResponse.Builder moves = DrainResponse.newBuilder().setMoved(0).setCutOff(0);
    Snapshot after = impact.after(change);
    addRoutes(impact, after, solverFor(call), moves);
    policies.get().stream()
        .flatMap(each -> each.preview(impact.before(), after, call::isCancelled).stream())
        .limit(MAX_LISTED)
        .forEach(
            policy -> moves.addPolicies(ImpactMessages.policy(policy, impact.before().state())));
    return moves.build();
  }

  /** It stops when the call has ended, which cancels its context. */
  private static Solver solverFor(Context call) {
    return new Solver(
        () -> {
          HeapGuard.check("this search");
          return call.isCancelled();
        });
  }

  private static void addRoutes(
      DrainImpact impact, Snapshot after, Solver solver, DrainResponse.Builder response) {
    List<ImpactAnalysis.RouteImpact> moved = new ArrayList<>();
    List<ImpactAnalysis.RouteImpact> cutOff = new ArrayList<>();
    impact.forEachChange(
        after,
        solver,
        route -> {
          boolean isCutOff = route.after().first() == null;
          int count =
              isCutOff
                  ? response.setCutOff(response.getCutOff() + 1).getCutOff()
                  : response.setMoved(response.getMoved() + 1).getMoved();
          if (count <= MAX_LISTED) {
            (isCutOff ? cutOff : moved).add(route);
          }
        });
    long bytes = 0;
    for (ImpactAnalysis.RouteImpact route : Iterables.concat(cutOff, moved)) {
      ImpactResponse.Change change = ImpactMessages.change(route, after.state());
      bytes += change.getSerializedSize();
      if (bytes <= MAX_LISTED_BYTES) {
        response.addChanges(change);
      }
    }
  }

  /** What is drained is known, even if it has left the network. */
  private static Set<ElementId> subjects(List<String> links, List<String> nodes, LinkState state) {
    if (links.isEmpty() && nodes.isEmpty()) {
      throw new BadInputException("name at least one link or node");
    }
    Set<ElementId> drained = state.layers().drains().keySet();
    Set<ElementId> subjects = new LinkedHashSet<>();
    for (String id : links) {
      if (!drained.contains(ElementId.link(id))) {
        LinkIds.require(state.network(), id);
      }
      subjects.add(ElementId.link(id));
    }
    for (String name : nodes) {
      subjects.add(
          ElementId.node(drained.contains(ElementId.node(name)) ? name : state.requireId(name)));
    }
    return subjects;
  }

  private static long millis(double seconds) {
    return Math.round(
        1000 * Quantity.requireWithin("duration_seconds", seconds, 0.001, MAX_SECONDS));
  }
}
