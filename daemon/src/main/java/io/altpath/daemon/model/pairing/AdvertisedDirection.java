package io.altpath.daemon.model.pairing;

import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.Overlay;

/** One direction of a link, as its router advertises it. */
public record AdvertisedDirection(End near, End far, Overlay<LinkDirection> stated) {
  /**
   * An interface of a router. What is not advertised is empty.
   *
   * @param router its node's id
   * @param port its address, or "#" and the identifier of an unnumbered one
   */
  public record End(String router, String port) {
    boolean isKnown() {
      return !router.isEmpty() && !port.isEmpty();
    }

    boolean isIpv6() {
      return port.contains(":");
    }

    /** Its half of a link's id. */
    String name() {
      return port.startsWith("#") ? router + port : port;
    }
  }

  public AdvertisedDirection with(Overlay<LinkDirection> more) {
    return new AdvertisedDirection(near, far, stated.then(more));
  }
}
