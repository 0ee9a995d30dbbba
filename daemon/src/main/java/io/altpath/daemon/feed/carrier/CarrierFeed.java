package io.altpath.daemon.feed.carrier;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.net.IpMonitor;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * Checks carrier whenever the kernel reports a change, or a poll finds one, and once a second for
 * new links.
 */
public final class CarrierFeed implements Component {
  private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long CARRIER_POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long RECHECK_NS = TimeUnit.SECONDS.toNanos(1);

  private final AgentThread thread = new AgentThread("carrier", this::work);
  private final IpMonitor events = new IpMonitor(List.of("link", "address"), lines -> onEvent());
  private final KernelInterfaces interfaces = new KernelInterfaces(Path.of("/sys/class/net"));
  private final AtomicBoolean notified = new AtomicBoolean(true);
  private final CarrierMonitor monitor;
  private long dueNs;

  /** Starts watching the links of the node whose id {@code router} gives. */
  public CarrierFeed(Conductor conductor, Supplier<String> router) {
    this.monitor = new CarrierMonitor(conductor, router, interfaces);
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

  private void onEvent() {
    notified.set(true);
    thread.wake();
  }

  private long work() {
    events.keepRunning();
    long nowNs = System.nanoTime();
    if (notified.getAndSet(false)
        || nowNs - dueNs >= 0
        || interfaces.hasCarrierChanged(monitor.watchedAddresses())) {
      dueNs = nowNs + Math.min(monitor.work(), events.isRunning() ? RECHECK_NS : POLL_NS);
    }
    return monitor.watchedAddresses().isEmpty() ? dueNs - nowNs : CARRIER_POLL_NS;
  }
}
