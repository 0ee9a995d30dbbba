package io.altpath.daemon.policy.delegation;

import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.policy.delegation.Delegation.Control;
import io.altpath.daemon.policy.delegation.search.DelegatedClass;
import io.altpath.daemon.policy.delegation.search.LabeledPath;
import io.altpath.daemon.policy.delegation.search.ReadyPaths;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** A path that a router has asked for or handed over. It belongs to its keeper's thread. */
public final class DelegatedPath {
  /** Hears that a path has been chosen or has moved, or that there is none. */
  @FunctionalInterface
  public interface Listener {
    /** The cause is for people. */
    void decided(String cause);
  }

  /** What a path waits for, the most pressing first. */
  enum Need {
    /** It has nothing that works, and either has failed or books nothing. */
    PATH,
    /** Its head end's labels have yet to be followed, so that a failure would go unnoticed. */
    TRACE,
    /** It has no path, and must not book the room that an untraced one is using. */
    ROOM,
    /** It works, but its backups or a better path have yet to be found. */
    BACKUPS
  }

  final String name;
  final InetAddress source;
  final InetAddress destination;
  final DelegatedClass wanted;
  final Listener listener;

  /** The labels of a path that its router keeps control of, or else none. */
  final ImmutableIntArray fixedLabels;

  String bookingId;

  /** What the head end already pushes, until it is known where that leads. */
  ImmutableIntArray untraced;

  /** The keeper's last revision of the network in which it stays where it is, if it works. */
  long pinnedUntil;

  /** Whether the ledger has yet to answer it. */
  boolean asking;

  /** Whether its head end is known to have the way in use. */
  boolean installed;

  ReadyPaths ready = ReadyPaths.NONE;
  @Nullable LabeledPath inUse;
  @Nullable Need need;
  boolean undecided = true;
  boolean closed;

  DelegatedPath(Delegation delegation, Listener listener) {
    this.name = delegation.name();
    this.source = delegation.source();
    this.destination = delegation.destination();
    this.wanted = DelegatedClass.of(delegation.constraints());
    this.untraced = delegation.labels();
    this.fixedLabels = delegation.control() == Control.ROUTER ? untraced : ImmutableIntArray.of();
    this.bookingId = delegation.bookingId();
    this.pinnedUntil = delegation.control() == Control.INHERITED ? Long.MAX_VALUE : -1;
    this.listener = listener;
  }

  public @Nullable LabeledPath inUse() {
    return inUse;
  }

  public ReadyPaths ready() {
    return ready;
  }

  /** Whether its backups are still to be found, or found again. */
  public boolean awaitsSearch() {
    return need != null || asking;
  }

  /** Whether nothing can be said of it yet, so that the head end should keep what it has. */
  public boolean isUndecided() {
    return undecided;
  }

  boolean books() {
    return !bookingId.isEmpty();
  }

  boolean isFixed() {
    return !fixedLabels.isEmpty();
  }

  boolean isUntraced() {
    return !untraced.isEmpty();
  }
}
