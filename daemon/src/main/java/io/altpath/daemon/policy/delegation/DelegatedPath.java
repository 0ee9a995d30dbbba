package io.altpath.daemon.policy.delegation;

import com.google.common.primitives.ImmutableIntArray;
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
    /** It has nothing that works. */
    PATH,
    /** Its head end's labels have yet to be followed, so that a failure would go unnoticed. */
    TRACE,
    /** It works, but its backups or a better path have yet to be found. */
    BACKUPS
  }

  final String name;
  final InetAddress source;
  final InetAddress destination;
  final DelegatedClass wanted;
  final Listener listener;

  /** What the head end already pushes, until it is known where that leads. */
  ImmutableIntArray untraced;

  /** Whether the next search must leave a path that works where it is. */
  boolean pinned;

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
    this.pinned = delegation.inherited();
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
    return need != null;
  }

  /** Whether nothing can be said of it yet, so that the head end should keep what it has. */
  public boolean isUndecided() {
    return undecided;
  }

  boolean isUntraced() {
    return !untraced.isEmpty();
  }
}
