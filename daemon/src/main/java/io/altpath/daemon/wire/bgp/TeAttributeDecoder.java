package io.altpath.daemon.wire.bgp;

import static io.altpath.daemon.wire.bgp.LinkStateAttribute.ABSENT;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects {@link TeAttributes}. The first TLV of a kind counts. */
final class TeAttributeDecoder {
  private static final int ADMIN_GROUP = 1088;
  private static final int MAX_BANDWIDTH = 1089;
  private static final int MAX_RESERVABLE = 1090;
  private static final int UNRESERVED = 1091;
  private static final int TE_METRIC = 1092;
  private static final int SRLG = 1096;
  private static final int DELAY = 1114;
  private static final int MIN_MAX_DELAY = 1115;
  private static final int AVAILABLE = 1119;
  private static final int EXTENDED_ADMIN_GROUP = 1173;

  private static final int PRIORITIES = 8;
  private static final long DELAY_MASK = 0xFF_FFFF;
  private static final double BYTES_PER_MEGABIT = 125_000;
  private static final double MAX_MBPS = 1e9;

  // Each as it is sent.
  private long metric = ABSENT;
  private long capacity = ABSENT;
  private long reservable = ABSENT;
  private long available = ABSENT;
  private long averageDelay = ABSENT;
  private long minimumDelay = ABSENT;

  private List<Double> unreservedMbps = List.of();
  private @Nullable BitSet groups;
  private @Nullable Set<Integer> srlgs;
  private boolean isEmpty = true;

  /** Takes a TLV, and passes over one of another kind. */
  void read(LinkStateTlv tlv) throws MalformedBgpException {
    switch (tlv.type()) {
      case MAX_BANDWIDTH -> capacity = first(capacity, tlv.whole(4, 4));
      case MAX_RESERVABLE -> reservable = first(reservable, tlv.whole(4, 4));
      case AVAILABLE -> available = first(available, tlv.whole(4, 4));
      case DELAY -> averageDelay = first(averageDelay, tlv.whole(4, 4));
      case TE_METRIC -> metric = first(metric, tlv.whole(3, 4));
      case MIN_MAX_DELAY -> minimumDelay = first(minimumDelay, tlv.whole(8, 8) >>> Integer.SIZE);
      case UNRESERVED -> readUnreserved(tlv);
      case ADMIN_GROUP, EXTENDED_ADMIN_GROUP -> readGroups(tlv);
      case SRLG -> {
        while (tlv.remaining() > 0) {
          srlgs = srlgs == null ? new LinkedHashSet<>() : srlgs;
          srlgs.add((int) tlv.number(4));
        }
      }
      default -> {
        return;
      }
    }
    isEmpty = false;
  }

  /** Takes from another what this one lacks. */
  void fillFrom(TeAttributeDecoder other) {
    fillDelayFrom(other);
    metric = first(metric, other.metric);
    capacity = first(capacity, other.capacity);
    reservable = first(reservable, other.reservable);
    available = first(available, other.available);
    unreservedMbps = unreservedMbps.isEmpty() ? other.unreservedMbps : unreservedMbps;
    groups = groups == null ? other.groups : groups;
    srlgs = srlgs == null ? other.srlgs : srlgs;
  }

  void fillDelayFrom(TeAttributeDecoder other) {
    averageDelay = first(delayUs(), other.delayUs());
    isEmpty &= other.isEmpty;
  }

  TeAttributes result() {
    if (isEmpty) {
      return TeAttributes.NONE;
    }
    return new TeAttributes(
        metric,
        bandwidth(capacity),
        bandwidth(available),
        takesReservations() ? unreservedMbps : List.of(),
        delayUs(),
        groupNumbers(),
        srlgs == null ? List.of() : List.copyOf(srlgs));
  }

  /** The priorities mostly have one figure, which is then converted and kept once. */
  private void readUnreserved(LinkStateTlv tlv) throws MalformedBgpException {
    tlv.require(tlv.remaining() == 4 * PRIORITIES);
    Double[] figures = new Double[PRIORITIES];
    long lastBits = ABSENT;
    for (int i = 0; i < PRIORITIES; i++) {
      long bits = tlv.number(4);
      figures[i] = bits == lastBits ? figures[i - 1] : Double.valueOf(mbps(bits));
      lastBits = bits;
    }
    unreservedMbps = unreservedMbps.isEmpty() ? List.of(figures) : unreservedMbps;
  }

  private void readGroups(LinkStateTlv tlv) throws MalformedBgpException {
    groups = groups == null ? new BitSet() : groups;
    for (int first = 0; tlv.remaining() > 0; first += Integer.SIZE) {
      for (long word = tlv.number(4); word != 0; word &= word - 1) {
        groups.set(first + Long.numberOfTrailingZeros(word));
      }
    }
  }

  /** A router without RSVP says that nothing can be reserved, which does not make the link full. */
  private boolean takesReservations() {
    boolean takes = bandwidth(reservable) > 0;
    for (double mbps : unreservedMbps) {
      if (mbps == ABSENT) {
        return false;
      }
      takes |= reservable == ABSENT && mbps > 0;
    }
    return takes;
  }

  private List<Integer> groupNumbers() {
    if (groups == null) {
      return List.of();
    }
    List<Integer> numbers = new ArrayList<>(groups.cardinality());
    for (int bit = groups.nextSetBit(0); bit >= 0; bit = groups.nextSetBit(bit + 1)) {
      numbers.add(bit);
    }
    return List.copyOf(numbers);
  }

  private long delayUs() {
    long delay = first(averageDelay, minimumDelay);
    return delay == ABSENT ? ABSENT : delay & DELAY_MASK;
  }

  private static long first(long one, long other) {
    return one == ABSENT ? other : one;
  }

  private static double bandwidth(long bits) {
    return bits == ABSENT ? ABSENT : mbps(bits);
  }

  /** Converts a float of bytes a second, and keeps the six digits that a float is sure of. */
  private static double mbps(long bits) {
    double mbps = Float.intBitsToFloat((int) bits) / BYTES_PER_MEGABIT;
    if (!(mbps > 0 && mbps <= MAX_MBPS)) {
      return mbps == 0 ? 0 : ABSENT;
    }
    double scale = Math.pow(10, Math.max(0, 5 - Math.floor(Math.log10(mbps))));
    return Math.rint(mbps * scale) / scale;
  }
}
