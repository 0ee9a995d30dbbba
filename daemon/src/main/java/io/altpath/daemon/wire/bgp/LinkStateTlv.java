package io.altpath.daemon.wire.bgp;

import com.google.common.net.InetAddresses;
import io.altpath.daemon.support.net.IpAddresses;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;

/** A type, length and value of BGP-LS (RFC 9552 section 5.1). Reading uses the value up. */
record LinkStateTlv(int type, int length, Octets value) {
  private static final String WHAT = "a TLV";

  static LinkStateTlv next(Octets in) throws MalformedBgpException {
    int type = (int) in.number(2, WHAT);
    int length = (int) in.number(2, WHAT);
    if (length > in.remaining()) {
      throw new MalformedBgpException("TLV " + type + " is longer than what holds it");
    }
    return new LinkStateTlv(type, length, in.take(length, WHAT));
  }

  static List<LinkStateTlv> all(Octets in) throws MalformedBgpException {
    List<LinkStateTlv> tlvs = new ArrayList<>();
    while (in.hasRemaining()) {
      tlvs.add(next(in));
    }
    return tlvs;
  }

  int remaining() {
    return value.remaining();
  }

  /** Reads the next field. */
  long number(int bytes) throws MalformedBgpException {
    require(remaining() >= bytes);
    return value.number(bytes, WHAT);
  }

  /** Reads all that is left as one number. */
  long whole(int leastBytes, int mostBytes) throws MalformedBgpException {
    require(remaining() >= leastBytes && remaining() <= mostBytes);
    return number(remaining());
  }

  /** Reads an address, and returns it in canonical form, or empty if it can name nothing. */
  String address(int bytes) throws MalformedBgpException {
    require(remaining() >= bytes);
    if (bytes == Integer.BYTES) {
      long ipv4 = number(bytes);
      return ipv4 == 0 ? "" : NodeDescriptor.dotted(ipv4);
    }
    InetAddress address = Octets.address(value.take(bytes, WHAT).rest());
    return address == null || address.isAnyLocalAddress() || !IpAddresses.namesOneInterface(address)
        ? ""
        : InetAddresses.toAddrString(address);
  }

  String wholeAddress(int bytes) throws MalformedBgpException {
    require(remaining() == bytes);
    return address(bytes);
  }

  void require(boolean lengthIsRight) throws MalformedBgpException {
    if (!lengthIsRight) {
      throw new MalformedBgpException("TLV " + type + " cannot have " + length + " bytes");
    }
  }
}
