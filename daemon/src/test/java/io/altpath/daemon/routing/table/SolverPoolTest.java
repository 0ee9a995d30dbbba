package io.altpath.daemon.routing.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The order of jobs on one core, on a clock that only the jobs move. */
class SolverPoolTest {
  private static final long MS = 1_000_000;

  private final AtomicLong clockNs = new AtomicLong();
  private final SolverPool pool = new SolverPool(task -> new Thread(task).start(), clockNs::get);
  private final BlockingQueue<String> finished = new LinkedBlockingQueue<>();
  private int jobs;

  @Test
  void urgentJobsGoFirstButStarveNone() throws InterruptedException {
    add("a", "plain", false, 0);
    IntStream.range(0, 10).forEach(i -> add("b", "urgent", true, 0));
    assertEquals(SolverPool.MAX_URGENT_IN_A_ROW, runAll().indexOf("plain"));
  }

  @Test
  void slowGroupsGiveWayAfterOneSlice() throws InterruptedException {
    add("a", "slow", false, 1000);
    add("a", "slow", false, 1000);
    add("b", "slow", false, 1000);
    IntStream.range(0, 50).forEach(i -> add("c", "quick", false, 1));
    assertEquals(49, runAll().lastIndexOf("quick"));
    assertEquals(3050 * MS, clockNs.get());
  }

  @Test
  void manyQuickJobsGiveWayLikewise() throws InterruptedException {
    IntStream.range(0, 100).forEach(i -> add("a", "many", false, 1));
    add("b", "one", false, 1);
    assertEquals(SolverPool.TIME_SLICE_NS / MS, runAll().indexOf("one"));
  }

  @Test
  void onlySoManyJobsAreSuspended() throws InterruptedException {
    IntStream.rangeClosed(0, SolverPool.MAX_SUSPENDED)
        .forEach(i -> add("s" + i, "slow", false, 100));
    add("q", "quick", false, 1);
    assertTrue(runAll().indexOf("quick") > 0);
  }

  private void add(String group, String name, boolean urgent, int ms) {
    jobs++;
    pool.add(
        new SolverPool.Job() {
          @Override
          public String group() {
            return group;
          }

          @Override
          public boolean isUrgent() {
            return urgent;
          }

          @Override
          public void run(Runnable checkpoint) {
            for (int i = 0; i < ms; i++) {
              clockNs.addAndGet(MS);
              checkpoint.run();
            }
            finished.add(name);
          }
        });
  }

  private List<String> runAll() throws InterruptedException {
    pool.dispatch();
    List<String> order = new ArrayList<>();
    while (order.size() < jobs) {
      order.add(Objects.requireNonNull(finished.poll(60, TimeUnit.SECONDS)));
    }
    return order;
  }
}
