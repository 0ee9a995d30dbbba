package io.altpath.daemon.support.net;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Parses and checks the addresses and segments that may end up in a command to the kernel. Never
 * asks DNS.
 */
public final class IpAddresses {
  /** MPLS reserves the labels below this. */
  public static final int MIN_LABEL = 16;

  public static final int MAX_LABEL = (1 << 20) - 1;

  private static final Pattern CHARACTERS = Pattern.compile("[\\p{XDigit}.:]+");

  private IpAddresses() {}

  /** Guava alone would also accept a zone, and digits of any script. */
  public static boolean isAddress(String text) {
    return CHARACTERS.matcher(text).matches() && InetAddresses.isInetAddress(text);
  }

  public static InetAddress parse(String text) {
    if (!isAddress(text)) {
      throw new BadInputException(SafeText.quote(text) + " is not an IP address");
    }
    return InetAddresses.forString(text);
  }

  public static Inet6Address parseSid(String text) {
    if (isAddress(text) && InetAddresses.forString(text) instanceof Inet6Address sid) {
      return sid;
    }
    throw new BadInputException(SafeText.quote(text) + " is not an IPv6 address");
  }

  public static void requireAddresses(String field, List<String> addresses) {
    try {
      addresses.forEach(IpAddresses::parse);
    } catch (BadInputException e) {
      throw e.at(field);
    }
  }

  /** An empty SID stands for none. */
  public static void requireSid(String field, String sid) {
    try {
      if (!sid.isEmpty()) {
        parseSid(sid);
      }
    } catch (BadInputException e) {
      throw e.at(field);
    }
  }

  public static void requireLabel(String field, int label) {
    Quantity.requireWithin(field, (double) Integer.toUnsignedLong(label), MIN_LABEL, MAX_LABEL);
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
