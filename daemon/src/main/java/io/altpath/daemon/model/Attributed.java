package io.altpath.daemon.model;

import java.util.Set;

/** A record whose attributes can be replaced one by one. */
public interface Attributed<R extends Attributed<R>> {
  /** Returns a copy that has these attributes from another record. */
  R with(Set<Attribute> taken, R other);
}
