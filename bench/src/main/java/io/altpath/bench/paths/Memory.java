package io.altpath.bench.paths;

import com.sun.management.ThreadMXBean;
import io.altpath.qos.TrafficClass;
import io.altpath.solver.Solver;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.Arrays;

/**
 * Weighs tables by the heap in use after full collections, which the serial collector makes exact.
 */
@SuppressWarnings("ReachabilityFenceUsage") // The fences only keep things alive while weighing.
final class Memory {
  private static final int TABLES = 20;

  private Memory() {}

  /** Returns the bytes that one protected table and the solver that made it keep. */
  static long ofTable(Problem problem) {
    long before = inUse();
    Solver solver = new Solver();
    Object table = solver.routes(problem.network, Problem.PROTECTED, 0);
    long after = inUse();
    Reference.reachabilityFence(solver);
    Reference.reachabilityFence(table);
    Reference.reachabilityFence(problem);
    return after - before;
  }

  /** Returns the bytes a destination that a warm solver allocates and its tables do not keep. */
  static double garbage(Problem problem, TrafficClass trafficClass) {
    Solver solver = new Solver();
    Object[] tables = new Object[TABLES];
    for (int source = 0; source < TABLES; source++) {
      solver.routes(problem.network, trafficClass, source);
    }
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = -threads.getCurrentThreadAllocatedBytes();
    for (int source = 0; source < TABLES; source++) {
      tables[source] = solver.routes(problem.network, trafficClass, source);
    }
    allocated += threads.getCurrentThreadAllocatedBytes();
    long kept = inUse();
    Arrays.fill(tables, null);
    kept -= inUse();
    Reference.reachabilityFence(solver);
    Reference.reachabilityFence(problem);
    return (double) (allocated - kept) / TABLES / problem.destinations();
  }

  private static long inUse() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
