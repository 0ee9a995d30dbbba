package io.altpath.daemon.model.igp.view;

import com.google.common.collect.Lists;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.support.net.Prefix;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The advertised prefixes of one address family, for longest matching. */
final class PrefixTable {
  /**
   * A router that advertises a prefix.
   *
   * @param area null for an AS-external, which is in all but the stub areas
   */
  record Origin(int router, @Nullable AreaGraph area, IgpPrefix advertised) {
    RouteType type() {
      return advertised.type();
    }

    long metric() {
      return advertised.metric();
    }
  }

  /** A prefix, with all who advertise it. */
  static final class Entry {
    final Prefix prefix;
    final List<Origin> origins;

    /** The longest prefix that covers this one. */
    final @Nullable Entry parent;

    Entry(Prefix prefix, List<Origin> origins, @Nullable Entry parent) {
      this.prefix = prefix;
      this.origins = origins;
      this.parent = parent;
    }

    boolean isAdvertisedBy(int router) {
      for (Origin origin : origins) {
        if (origin.router == router) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * The addresses of a prefix that lie in no more specific one. Every router forwards them alike.
   *
   * @param longest their longest match, if they have any
   */
  record Region(Prefix prefix, @Nullable Entry longest) {}

  /** An origin in the order of its prefix, which is far quicker to compare as numbers. */
  private record Keyed(long high, long low, int length, Origin origin)
      implements Comparable<Keyed> {
    static Keyed of(Origin origin) {
      Prefix prefix = origin.advertised.prefix();
      ByteBuffer bytes = ByteBuffer.allocate(2 * Long.BYTES).put(prefix.address().getAddress());
      return new Keyed(bytes.getLong(0), bytes.getLong(Long.BYTES), prefix.length(), origin);
    }

    @Override
    public int compareTo(Keyed other) {
      if (high != other.high) {
        return Long.compareUnsigned(high, other.high);
      }
      return low != other.low ? Long.compareUnsigned(low, other.low) : length - other.length;
    }
  }

  /** Each comes before those that it covers. */
  private final List<Entry> entries = new ArrayList<>();

  private final List<Prefix> prefixes = Lists.transform(entries, entry -> entry.prefix);

  PrefixTable(List<Origin> origins) {
    Keyed[] sorted = origins.stream().map(Keyed::of).sorted().toArray(Keyed[]::new);
    Entry last = null;
    for (Keyed keyed : sorted) {
      Prefix prefix = keyed.origin.advertised.prefix();
      if (last == null || !last.prefix.equals(prefix)) {
        last = new Entry(prefix, new ArrayList<>(2), covering(last, prefix));
        entries.add(last);
      }
      last.origins.add(keyed.origin);
    }
  }

  List<Entry> entries() {
    return entries;
  }

  /** Returns the longest entry that covers a prefix, which may be its own. */
  @Nullable Entry longestMatch(Prefix prefix) {
    int after = after(prefix);
    return covering(after == 0 ? null : entries.get(after - 1), prefix);
  }

  /** Divides a prefix into regions that are not empty. Each comes before those inside it. */
  List<Region> regions(Prefix prefix) {
    List<Region> regions = new ArrayList<>();
    regions.add(new Region(prefix, longestMatch(prefix)));
    Map<Prefix, BigInteger> covered = new HashMap<>();
    for (int i = after(prefix); i < entries.size() && prefix.contains(prefixes.get(i)); i++) {
      Entry entry = entries.get(i);
      regions.add(new Region(entry.prefix, entry));
      Entry parent = entry.parent;
      boolean nested = parent != null && parent.prefix.length() > prefix.length();
      covered.merge(
          nested ? Objects.requireNonNull(parent).prefix : prefix,
          size(entry.prefix),
          BigInteger::add);
    }
    if (!covered.isEmpty()) {
      regions.removeIf(region -> size(region.prefix).equals(covered.get(region.prefix)));
    }
    return regions;
  }

  private int after(Prefix prefix) {
    int found = Collections.binarySearch(prefixes, prefix);
    return found >= 0 ? found + 1 : -found - 1;
  }

  private static @Nullable Entry covering(@Nullable Entry start, Prefix prefix) {
    Entry entry = start;
    while (entry != null && !entry.prefix.contains(prefix)) {
      entry = entry.parent;
    }
    return entry;
  }

  private static BigInteger size(Prefix prefix) {
    return BigInteger.ONE.shiftLeft(Prefix.of(prefix.address()).length() - prefix.length());
  }
}
