package io.altpath.daemon.support.net;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import java.math.BigInteger;
import java.net.InetAddress;

/** An IP prefix with no host bits set. */
public record Prefix(InetAddress address, int length) {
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

  public AddressFamily family() {
    return AddressFamily.of(address);
  }

  @Override
  public String toString() {
    return InetAddresses.toAddrString(address) + "/" + length;
  }
}
