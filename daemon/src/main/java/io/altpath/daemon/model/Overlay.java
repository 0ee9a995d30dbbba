package io.altpath.daemon.model;

import com.google.common.collect.Sets;
import java.util.EnumSet;
import java.util.Set;

/**
 * Values for some attributes of a record, to lay over the rest.
 *
 * @param values only its {@code attributes} count
 */
public record Overlay<R extends Attributed<R>>(Set<Attribute> attributes, R values) {
  public Overlay {
    attributes = Sets.immutableEnumSet(attributes);
  }

  /** Returns what turns one record into another. */
  public static <R extends Attributed<R>> Overlay<R> between(R before, R after) {
    if (before.equals(after)) {
      return new Overlay<>(Set.of(), after);
    }
    Set<Attribute> changed = EnumSet.allOf(Attribute.class);
    changed.removeIf(each -> before.with(Set.of(each), after).equals(before));
    return new Overlay<>(changed, after);
  }

  public boolean has(Attribute attribute) {
    return attributes.contains(attribute);
  }

  public boolean isEmpty() {
    return attributes.isEmpty();
  }

  public R over(R under) {
    return isEmpty() ? under : under.with(attributes, values);
  }

  /** Adds a later overlay, which wins where both have a value. */
  public Overlay<R> then(Overlay<R> later) {
    Set<Attribute> both =
        attributes.containsAll(later.attributes)
            ? attributes
            : Sets.union(attributes, later.attributes);
    return new Overlay<>(both, later.over(values));
  }

  public Overlay<R> only(Set<Attribute> kept) {
    return new Overlay<>(Sets.intersection(attributes, kept), values);
  }

  public Overlay<R> without(Set<Attribute> dropped) {
    return new Overlay<>(Sets.difference(attributes, dropped), values);
  }
}
