package io.altpath.daemon.support.net;

import java.net.Inet6Address;
import java.net.InetAddress;

/** An address family, with its words in iproute2. */
public enum AddressFamily {
  IPV4("-4", "inet", "0.0.0.0/0", 0),
  IPV6("-6", "inet6", "::/0", 1024);

  public final String flag;
  public final String keyword;
  public final String defaultRoute;
  public final long defaultMetric;

  AddressFamily(String flag, String keyword, String defaultRoute, long defaultMetric) {
    this.flag = flag;
    this.keyword = keyword;
    this.defaultRoute = defaultRoute;
    this.defaultMetric = defaultMetric;
  }

  public static AddressFamily of(InetAddress address) {
    return address instanceof Inet6Address ? IPV6 : IPV4;
  }
}
