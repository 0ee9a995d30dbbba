package io.altpath.daemon.feed.measure;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.altpath.daemon.support.tcp.PeerTransport;
import io.altpath.daemon.wire.stamp.StampSender;
import io.netty.channel.epoll.Epoll;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link StampPort} on each interface that has a link, and times their probes. For one
 * thread.
 */
final class StampPorts implements AutoCloseable {
  /**
   * Ports take turns in groups: a reply would wait behind many sends, and a turn each costs CPU.
   */
  private static final int PORTS_A_TURN = 8;

  private record Device(String name, int index) {}

  private final PeerTransport transport = new PeerTransport("stamp");
  private final MeasureSettings settings;
  private final Map<Device, StampPort> ports = new HashMap<>();
  private final List<Future<?>> turns = new ArrayList<>();
  private int sessionId;

  StampPorts(MeasureSettings settings) {
    this.settings = settings;
  }

  /**
   * Opens and closes ports to suit the links, tries again those that failed, and returns what is
   * wrong.
   */
  List<String> setLinks(List<LocalLink> links) {
    if (!settings.probe() && !settings.reflect()) {
      return List.of();
    }
    if (!Epoll.isAvailable()) {
      return List.of("probes need Linux on x86-64 or AArch64");
    }
    Map<Device, List<LocalLink>> wanted =
        links.stream().collect(Collectors.groupingBy(StampPorts::device));
    boolean changed = !wanted.keySet().equals(ports.keySet());
    for (Device gone : List.copyOf(Sets.difference(ports.keySet(), wanted.keySet()))) {
      Objects.requireNonNull(ports.remove(gone)).close();
    }
    wanted.forEach(
        (device, its) ->
            ports
                .computeIfAbsent(
                    device,
                    key -> new StampPort(key.name, settings, transport.loop(), this::nextSessionId))
                .setLinks(its));
    if (changed) {
      schedule();
    }
    return ports.values().stream().flatMap(port -> port.problems().stream()).distinct().toList();
  }

  /** Returns null for a link that is not probed. */
  @Nullable StampSender sender(LocalLink link) {
    StampPort port = ports.get(device(link));
    return port == null ? null : port.sender(link);
  }

  @Override
  public void close() {
    transport.close();
  }

  /** No two sessions may share an id, and none has 0 (RFC 8972, section 3). */
  int nextSessionId() {
    sessionId = sessionId % 0xFFFF + 1;
    return sessionId;
  }

  /** With a fixed delay and not a fixed rate, no burst of probes follows a pause. */
  private void schedule() {
    turns.forEach(turn -> turn.cancel(false));
    turns.clear();
    List<List<StampPort>> groups = Lists.partition(List.copyOf(ports.values()), PORTS_A_TURN);
    long intervalNs = settings.probeInterval().toNanos();
    for (List<StampPort> group : groups) {
      long firstNs = intervalNs * turns.size() / groups.size();
      turns.add(
          transport
              .loop()
              .scheduleWithFixedDelay(
                  () -> group.forEach(StampPort::probe),
                  firstNs,
                  intervalNs,
                  TimeUnit.NANOSECONDS));
    }
  }

  private static Device device(LocalLink link) {
    return new Device(link.device(), link.deviceIndex());
  }
}
