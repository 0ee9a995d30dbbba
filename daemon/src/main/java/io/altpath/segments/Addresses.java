package io.altpath.segments;

import com.google.common.net.InetAddresses;
import io.altpath.input.BadInputException;
import io.altpath.input.SafeText;
import java.net.Inet6Address;
import java.net.InetAddress;

/** Parses IP addresses. Never asks DNS, and takes no zone. */
public final class Addresses {
  private Addresses() {}

  public static InetAddress parse(String text) {
    if (text.contains("%") || !InetAddresses.isInetAddress(text)) {
      throw new BadInputException(SafeText.quote(text) + " is not an IP address");
    }
    return InetAddresses.forString(text);
  }

  public static Inet6Address parseSid(String text) {
    if (parse(text) instanceof Inet6Address sid) {
      return sid;
    }
    throw new BadInputException(SafeText.quote(text) + " is not an IPv6 address");
  }

  /** False for an IPv6 link-local address, which every interface may have. */
  public static boolean namesOneInterface(InetAddress address) {
    return !(address instanceof Inet6Address && address.isLinkLocalAddress());
  }

  /** Returns the one spelling that is used for an address. */
  public static String canonical(String text) {
    return InetAddresses.toAddrString(parse(text));
  }
}
