package io.altpath.daemon.api.transport;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multiset;
import com.google.common.collect.SetMultimap;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.netty.channel.Channel;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Holds connections to their limit. One past it is a spare: it may update, drain and ask for the
 * status, and is admitted to the rest as soon as there is room. When the spares too run out, the
 * least active of them makes way, so a new connection always gets in. Any thread may call.
 */
final class ConnectionLimiter {
  static final int SPARE_CONNECTIONS = 32;

  /** A connection that is quiet for less than this may be about to make its first call. */
  private static final long FIRST_CALL_NS = TimeUnit.SECONDS.toNanos(1);

  private final Supplier<LimitSettings> limits;
  private final ErrorStatuses errors;
  private final Set<ClientConnection> admitted = ConcurrentHashMap.newKeySet();

  /** By listener. These include the sockets that have yet to finish their handshake. */
  private final SetMultimap<Channel, ClientConnection> spares = LinkedHashMultimap.create();

  ConnectionLimiter(Supplier<LimitSettings> limits, ErrorStatuses errors) {
    this.limits = limits;
    this.errors = errors;
  }

  /** Takes a socket that has been accepted, before any handshake. */
  synchronized void add(ClientConnection connection) {
    int max = Math.max(limits.get().connections(), admitted.size()) + SPARE_CONNECTIONS;
    if (admitted.size() + spares.size() >= max) {
      closeOneSpare();
    }
    spares.put(connection.channel().parent(), connection);
  }

  synchronized void remove(ClientConnection connection) {
    admitted.remove(connection);
    spares.remove(connection.channel().parent(), connection);
  }

  /** Returns whether a connection is within the limit, admitting it if there is room. */
  boolean tryAdmit(ClientConnection connection) {
    if (admitted.contains(connection)) {
      return true;
    }
    synchronized (this) {
      return admitted.size() < limits.get().connections()
          && spares.remove(connection.channel().parent(), connection)
          && admitted.add(connection);
    }
  }

  LimitExceededException refusal() {
    return UsageLimit.refusal("connections", limits.get().connections());
  }

  /**
   * Takes it from the listener with the most, so that remote clients cannot displace local ones.
   * Unless one is unused, it comes from the peer with the most, so that a flood displaces itself.
   */
  private void closeOneSpare() {
    long nowNs = System.nanoTime();
    Collection<ClientConnection> most =
        Collections.max(spares.asMap().values(), Comparator.comparingInt(Collection::size));
    Multiset<Object> peers = HashMultiset.create();
    most.forEach(each -> peers.add(each.peer()));
    ClientConnection leastActive =
        Collections.max(
            most,
            Comparator.comparing(
                    (ClientConnection each) ->
                        each.isIdle() && nowNs - each.lastReadNs() > FIRST_CALL_NS)
                .thenComparingInt(each -> peers.count(each.peer()))
                .thenComparingLong(each -> nowNs - each.lastReadNs()));
    most.remove(leastActive);
    leastActive.closeNow();
    errors.countOverload();
  }
}
