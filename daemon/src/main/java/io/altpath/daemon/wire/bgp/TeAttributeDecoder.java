package io.altpath.daemon.wire.bgp;

import static io.altpath.daemon.wire.bgp.LinkStateAttribute.ABSENT;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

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

  private final Map<Integer, Long> numbers = new HashMap<>();
  private final List<Double> unreservedMbps = new ArrayList<>();
  private final BitSet groups = new BitSet();
  private final Set<Integer> srlgs = new LinkedHashSet<>();
  private boolean hasGroups;

  /** Takes a TLV, and passes over one of another kind. */
  void read(LinkStateTlv tlv) throws MalformedBgpException {
    switch (tlv.type()) {
      case MAX_BANDWIDTH, MAX_RESERVABLE, AVAILABLE, DELAY ->
          numbers.putIfAbsent(tlv.type(), tlv.whole(4, 4));
      case TE_METRIC -> numbers.putIfAbsent(TE_METRIC, tlv.whole(3, 4));
      case MIN_MAX_DELAY -> numbers.putIfAbsent(MIN_MAX_DELAY, tlv.whole(8, 8) >>> Integer.SIZE);
      case UNRESERVED -> {
        tlv.require(tlv.remaining() == 4 * PRIORITIES);
        while (unreservedMbps.size() < PRIORITIES) {
          unreservedMbps.add(mbps(tlv.number(4)));
        }
      }
      case ADMIN_GROUP, EXTENDED_ADMIN_GROUP -> {
        hasGroups = true;
        for (int first = 0; tlv.remaining() > 0; first += Integer.SIZE) {
          for (long word = tlv.number(4); word != 0; word &= word - 1) {
            groups.set(first + Long.numberOfTrailingZeros(word));
          }
        }
      }
      case SRLG -> {
        while (tlv.remaining() > 0) {
          srlgs.add((int) tlv.number(4));
        }
      }
      default -> {}
    }
  }

  /** Takes from another what this one lacks. */
  void fillFrom(TeAttributeDecoder other) {
    fillDelayFrom(other);
    other.numbers.forEach(
        (type, value) -> {
          if (type != DELAY && type != MIN_MAX_DELAY) {
            numbers.putIfAbsent(type, value);
          }
        });
    if (unreservedMbps.isEmpty()) {
      unreservedMbps.addAll(other.unreservedMbps);
    }
    if (!hasGroups) {
      hasGroups = other.hasGroups;
      groups.or(other.groups);
    }
    if (srlgs.isEmpty()) {
      srlgs.addAll(other.srlgs);
    }
  }

  void fillDelayFrom(TeAttributeDecoder other) {
    if (delayUs() == ABSENT && other.delayUs() != ABSENT) {
      numbers.put(DELAY, other.delayUs());
    }
  }

  TeAttributes result() {
    // A router without RSVP says that nothing can be reserved, which does not make the link full.
    boolean reservable =
        bandwidth(MAX_RESERVABLE) > 0
            || (!numbers.containsKey(MAX_RESERVABLE)
                && unreservedMbps.stream().anyMatch(mbps -> mbps > 0));
    return new TeAttributes(
        numbers.getOrDefault(TE_METRIC, (long) ABSENT),
        bandwidth(MAX_BANDWIDTH),
        bandwidth(AVAILABLE),
        reservable && !unreservedMbps.contains((double) ABSENT)
            ? List.copyOf(unreservedMbps)
            : List.of(),
        delayUs(),
        groups.isEmpty() ? List.of() : List.copyOf(Ints.asList(groups.stream().toArray())),
        List.copyOf(srlgs));
  }

  private long delayUs() {
    Long delay = numbers.containsKey(DELAY) ? numbers.get(DELAY) : numbers.get(MIN_MAX_DELAY);
    return delay == null ? ABSENT : delay & DELAY_MASK;
  }

  private double bandwidth(int type) {
    Long bits = numbers.get(type);
    return bits == null ? ABSENT : mbps(bits);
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
