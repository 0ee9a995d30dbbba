package io.altpath.daemon.api.operations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.policy.PolicyImpact;
import io.altpath.daemon.policy.PolicyPreview;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.v1.DrainRequest;
import io.altpath.v1.DrainResponse;
import io.grpc.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A drain that was applied is answered as such, even if what it moved cannot be worked out. */
class DrainCallsTest {
  private final List<PolicyPreview> previews = new ArrayList<>();
  private final Conductor conductor = new Conductor(Batches.state(Batches.THREE_WAYS));

  // It is never started, so there is no table and every answer takes a search.
  private final TableScheduler tables =
      new TableScheduler(
          conductor,
          Configuration.of(Batches.THREE_WAYS, "sources = 's'").routing(),
          System::nanoTime);
  private final DrainCalls calls =
      new DrainCalls(conductor, tables, () -> previews, new ErrorStatuses());

  @BeforeEach
  void start() {
    conductor.start();
  }

  @AfterEach
  void stop() {
    tables.close();
    conductor.close();
  }

  @Test
  void oneDrainDoesNotWaitForTheAnalysisOfAnother() {
    previews.add(
        (now, hypothetical, cancelled) -> {
          assertHoldsWithAWarning("sb", "another drain");
          return List.of();
        });
    assertTrue(drain("sa").getMoved() > 0);
    assertEquals(2, conductor.state().layers().drains().size());
  }

  @Test
  void aLackOfMemoryEndsOnlyTheAnalysis() {
    previews.add(
        (now, hypothetical, cancelled) -> {
          throw new LimitExceededException("no memory");
        });
    assertHoldsWithAWarning("sa", "memory");
    previews.clear();
    assertTrue(drain("sb").hasMoved());
  }

  @Test
  void theEndOfTheCallEndsOnlyTheAnalysis() {
    Context.CancellableContext call = Context.current().withCancellation();
    call.cancel(null);
    call.run(() -> assertHoldsWithAWarning("sa", "cancelled"));
  }

  @Test
  void aSlowAnalysisIsNotWaitedForUntilTheDeadline() {
    CompletableFuture<List<PolicyImpact>> slow = new CompletableFuture<>();
    previews.add((now, hypothetical, cancelled) -> slow.join());
    // With its timer stopped, the deadline never cancels the call.
    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, task -> null);
    try (var call = Context.current().withDeadlineAfter(100, TimeUnit.MILLISECONDS, timer)) {
      call.run(() -> assertHoldsWithAWarning("sa", "longer than the call may"));
    } finally {
      slow.complete(List.of());
    }
  }

  private void assertHoldsWithAWarning(String link, String words) {
    DrainResponse response = drain(link);
    assertTrue(conductor.state().layers().drains().containsKey(ElementId.link(link)));
    assertFalse(response.hasMoved() || response.hasCutOff() || response.getChangesCount() > 0);
    assertTrue(response.getWarnings(0).contains(words), response::toString);
  }

  private DrainResponse drain(String link) {
    return calls.drain(DrainRequest.newBuilder().addLinks(link).build(), "test");
  }
}
