package io.altpath.daemon.support.net;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import java.math.BigInteger;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/** An IP prefix with no host bits set. In their order, the prefixes within one follow it. */
public record Prefix(InetAddress address, int length) implements Comparable<Prefix> {
  /** Parses "10.4.0.0/16", or an address alone as a host's prefix. */
  public static Prefix parse(String text) {
    int slash = text.indexOf('/');
    Prefix host = of(IpAddresses.parse(slash < 0 ? text : text.substring(0, slash)));
    if (slash < 0) {
      return host;
    }
    String digits = text.substring(slash + 1);
    if (!digits.matches("[0-9]{1,3}") || Integer.parseInt(digits) > host.length) {
      throw new BadInputException(
          SafeText.quote(text) + ": the length must be from 0 to " + host.length);
    }
    int length = Integer.parseInt(digits);
    int lowestBit = new BigInteger(1, host.address.getAddress()).getLowestSetBit();
    if (lowestBit >= 0 && lowestBit < host.length - length) {
      throw new BadInputException(SafeText.quote(text) + " has bits set beyond its length");
    }
    return new Prefix(host.address, length);
  }

  public static Prefix of(InetAddress host) {
    return new Prefix(host, Byte.SIZE * host.getAddress().length);
  }

  /** Returns the prefix of some length that holds an address. */
  public static Prefix covering(InetAddress address, int length) {
    byte[] bytes = address.getAddress();
    for (int i = length / Byte.SIZE; i < bytes.length; i++) {
      bytes[i] &= (byte) (0xFF00 >> Math.max(0, length - Byte.SIZE * i));
    }
    try {
      return new Prefix(
          address instanceof Inet6Address
              ? Inet6Address.getByAddress(null, bytes, -1)
              : InetAddress.getByAddress(bytes),
          length);
    } catch (UnknownHostException impossible) {
      throw new AssertionError(impossible);
    }
  }

  public AddressFamily family() {
    return AddressFamily.of(address);
  }

  /** Whether the other is this prefix, or a more specific one within it. */
  public boolean contains(Prefix other) {
    if (length > other.length || family() != other.family()) {
      return false;
    }
    byte[] own = address.getAddress();
    byte[] others = other.address.getAddress();
    int bytes = length / Byte.SIZE;
    int bits = length % Byte.SIZE;
    return Arrays.equals(own, 0, bytes, others, 0, bytes)
        && (bits == 0 || ((own[bytes] ^ others[bytes]) & 0xFF) >> (Byte.SIZE - bits) == 0);
  }

  public boolean overlaps(Prefix other) {
    return contains(other) || other.contains(this);
  }

  /** Returns the longest of the prefixes that contains this one, or null if none does. */
  public @Nullable Prefix longestMatch(NavigableSet<Prefix> prefixes) {
    Prefix sought = this;
    Prefix floor = prefixes.floor(sought);
    while (floor != null && floor.family() == family() && !floor.contains(sought)) {
      // A match sorts before the floor, and so contains that too.
      while (!sought.contains(floor)) {
        sought = sought.parent();
      }
      floor = prefixes.floor(sought);
    }
    return floor != null && floor.contains(this) ? floor : null;
  }

  /** Returns the prefix that is one bit shorter. A default route has none. */
  public Prefix parent() {
    return covering(address, length - 1);
  }

  @Override
  public int compareTo(Prefix other) {
    int order = family().compareTo(other.family());
    if (order == 0) {
      order = Arrays.compareUnsigned(address.getAddress(), other.address.getAddress());
    }
    return order != 0 ? order : Integer.compare(length, other.length);
  }

  @Override
  public String toString() {
    return InetAddresses.toAddrString(address) + "/" + length;
  }
}
