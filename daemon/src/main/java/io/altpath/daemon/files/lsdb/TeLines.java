package io.altpath.daemon.files.lsdb;

import com.google.common.base.Splitter;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.Doubles;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.TeFigures;
import io.altpath.daemon.support.net.IpAddresses;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Collects the TE sub-TLVs of one link, which ospfd and isisd print in nearly the same words. */
final class TeLines {
  private static final long MAX_DELAY_US = 0xFF_FFFF;
  private static final BigDecimal BYTES_PER_MEGABIT = BigDecimal.valueOf(125_000);
  private static final double MAX_BYTES_PER_SECOND = 1.25e14;

  private final List<String> local = new ArrayList<>(1);
  private final List<String> remote = new ArrayList<>(1);
  private final List<Double> unreservedMbps = new ArrayList<>(0);
  private final BitSet groups = new BitSet(0);
  private List<String> listed = local;
  private long localIndex;
  private long remoteIndex;
  private OptionalLong metric = OptionalLong.empty();
  private OptionalLong delayUs = OptionalLong.empty();
  private OptionalDouble capacityMbps = OptionalDouble.empty();
  private OptionalDouble availableMbps = OptionalDouble.empty();

  /** Takes a line without its indentation, and passes over one that it does not know. */
  void read(String line) {
    int colon = line.indexOf(':');
    if (colon < 0) {
      return;
    }
    String value = ReplyText.word(line, colon + 1);
    switch (line.substring(0, colon)) {
      case "Local Interface IP Address(es)", "Local Interface IPv6 Address(es)" ->
          list(local, value);
      case "Remote Interface IP Address(es)", "Remote Interface IPv6 Address(es)" ->
          list(remote, value);
      case "Link Local  ID" -> localIndex = index(value);
      case "Link Remote ID" -> remoteIndex = index(value);
      case "Traffic Engineering Metric" ->
          metric = OptionalLong.of(ReplyText.whole(value, ReplyText.MAX_UINT32));
      case "Maximum Bandwidth" -> capacityMbps = mbps(value);
      case "Unidir. Available Bandwidth", "Unidirectional Available Bandwidth" ->
          availableMbps = mbps(value);
      case "Normal Average Link Delay", "Anomalous Average Link Delay" ->
          delayUs = OptionalLong.of(ReplyText.whole(value, ReplyText.MAX_UINT32) & MAX_DELAY_US);
      case "Resource class/color", "Administrative Group", "Admin Group" ->
          groups.or(BitSet.valueOf(new long[] {ReplyText.whole(value, ReplyText.MAX_UINT32)}));
      case "Bit positions" -> addGroups(line.substring(colon + 1));
      case "[0]", "[2]", "[4]", "[6]" -> {
        mbps(value).ifPresent(unreservedMbps::add);
        mbps(ReplyText.after("]:", line.substring(colon))).ifPresent(unreservedMbps::add);
      }
      default -> {
        if (line.startsWith("#")) {
          list(listed, value);
        }
      }
    }
  }

  Port local() {
    return new Port(local, localIndex);
  }

  Port remote() {
    return new Port(remote, remoteIndex);
  }

  TeFigures figures() {
    return new TeFigures(
        metric,
        capacityMbps,
        availableMbps,
        unreservedMbps.size() == 8 ? unreservedMbps : List.of(),
        delayUs,
        groups.stream().boxed().toList(),
        List.of());
  }

  /** OSPF gives a count here, and the addresses on the next lines. */
  private void list(List<String> addresses, String value) {
    listed = addresses;
    if (IpAddresses.isAddress(value)) {
      InetAddress address = IpAddresses.parse(value);
      if (!address.isAnyLocalAddress() && IpAddresses.namesOneInterface(address)) {
        addresses.add(InetAddresses.toAddrString(address));
      }
    }
  }

  private void addGroups(String positions) {
    for (String bit : Splitter.on(',').trimResults().omitEmptyStrings().split(positions)) {
      groups.set((int) ReplyText.whole(bit, 0xFFFF));
    }
  }

  /** ospfd prints it with a sign. */
  private static long index(String value) {
    return value.startsWith("-")
        ? -ReplyText.whole(value.substring(1), ReplyText.MAX_UINT32) & ReplyText.MAX_UINT32
        : ReplyText.whole(value, ReplyText.MAX_UINT32);
  }

  /** Any router can advertise "nan" or "inf", and that must not spoil the database. */
  private static OptionalDouble mbps(String bytesPerSecond) {
    Double bytes = Doubles.tryParse(bytesPerSecond);
    return bytes != null && bytes >= 0 && bytes <= MAX_BYTES_PER_SECOND
        ? OptionalDouble.of(BigDecimal.valueOf(bytes).divide(BYTES_PER_MEGABIT).doubleValue())
        : OptionalDouble.empty();
  }
}
