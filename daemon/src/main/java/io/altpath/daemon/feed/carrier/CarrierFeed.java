package io.altpath.daemon.feed.carrier;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Checks carrier whenever the kernel reports a change, and once a second for new links. */
public final class CarrierFeed implements Component {
  private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(100);

  private final AgentThread thread = new AgentThread("carrier", this::work);
  private final InterfaceEvents events = new InterfaceEvents(thread::wake);
  private final CarrierMonitor monitor;

  /** Starts watching the links of the node whose id {@code router} gives. */
  public CarrierFeed(Conductor conductor, Supplier<String> router) {
    this.monitor = new CarrierMonitor(conductor, router, LocalInterfaces::ofKernel);
    thread.start();
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    PartStatus.Builder part =
        status.addPartsBuilder().setName("carrier").setSummary(monitor.summary());
    if (!events.isRunning()) {
      part.addProblems("ip monitor is not running, so interfaces are polled every 100 ms");
    }
  }

  @Override
  public void close() {
    thread.close();
    events.close();
    monitor.release();
  }

  private long work() {
    long dueNs = monitor.work();
    events.keepRunning();
    return events.isRunning() ? dueNs : Math.min(dueNs, POLL_NS);
  }
}
