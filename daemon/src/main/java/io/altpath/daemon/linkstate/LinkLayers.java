package io.altpath.daemon.linkstate;

import static io.altpath.daemon.model.Attribute.AVAILABLE;
import static io.altpath.daemon.model.Attribute.DOWN;

import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.Measurement;
import io.altpath.daemon.model.Overlay;
import io.altpath.daemon.model.reservations.Booked;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.graph.Units;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that is said of one link, kept apart by who says it: what its owner advertises, over that
 * what is measured, then what the operator has set, and over all a drain, the lack of carrier and
 * what reservations have booked. Immutable.
 */
public final class LinkLayers {
  private static final Overlay<LinkDirection> NOTHING = LinkDirection.builder().build();
  private static final Overlay<LinkDirection> TAKEN_DOWN =
      LinkDirection.builder().down(true).build();

  private final String owner;
  private final LinkRecord advertised;
  private final Overlay<LinkDirection> operatorForward;
  private final Overlay<LinkDirection> operatorBack;
  private final @Nullable Measurement measurement;
  private final boolean carrierLost;
  private final boolean drained;
  private final Booked booked;
  private final LinkRecord unbooked;
  private final LinkRecord effective;

  /** Takes the operator's layer of each direction by the node that it leaves. */
  private LinkLayers(
      String owner,
      LinkRecord advertised,
      Function<String, Overlay<LinkDirection>> operator,
      @Nullable Measurement measurement,
      boolean carrierLost,
      boolean drained) {
    this.owner = owner;
    this.advertised = advertised.withDrained(false);
    this.operatorForward = operator.apply(advertised.from());
    Overlay<LinkDirection> back =
        advertised.back() == null ? NOTHING : operator.apply(advertised.to());
    this.operatorBack = back.equals(operatorForward) ? operatorForward : back;
    this.measurement = measurement;
    this.carrierLost = carrierLost;
    this.drained = drained;
    boolean asAdvertised =
        operatorForward.isEmpty() && operatorBack.isEmpty() && measurement == null && !carrierLost;
    this.booked = Booked.NOTHING;
    this.unbooked =
        (asAdvertised ? advertised : advertised.map(this::effective)).withDrained(drained);
    this.effective = unbooked;
  }

  private LinkLayers(LinkLayers under, Booked booked) {
    this.owner = under.owner;
    this.advertised = under.advertised;
    this.operatorForward = under.operatorForward;
    this.operatorBack = under.operatorBack;
    this.measurement = under.measurement;
    this.carrierLost = under.carrierLost;
    this.drained = under.drained;
    this.booked = booked;
    this.unbooked = under.unbooked;
    this.effective =
        booked.equals(Booked.NOTHING)
            ? unbooked
            : unbooked.map(
                (tail, direction) ->
                    room(
                        direction,
                        tail.equals(under.advertised.from())
                            ? booked.forwardBps()
                            : booked.backBps()));
  }

  public static LinkLayers of(String owner, LinkRecord advertised) {
    return new LinkLayers(owner, advertised, tail -> NOTHING, null, false, false);
  }

  public String id() {
    return advertised.id();
  }

  /** One of {@link Owners}, or a feed's name. */
  public String owner() {
    return owner;
  }

  public LinkRecord advertised() {
    return advertised;
  }

  /** Returns what the operator has set of the direction that leaves a node. */
  public Overlay<LinkDirection> operator(String tail) {
    return tail.equals(advertised.from())
        ? operatorForward
        : tail.equals(advertised.to()) ? operatorBack : NOTHING;
  }

  /** What this router has measured of one direction, if it has. */
  public @Nullable Measurement measurement() {
    return measurement;
  }

  /** Names the layer that gives an attribute of the direction that leaves a node. */
  public String origin(String tail, Attribute attribute) {
    return overMeasured(tail).has(attribute)
        ? "operator"
        : measured(tail).has(attribute) ? "measured" : "advertised";
  }

  public boolean carrierLost() {
    return carrierLost;
  }

  public Booked booked() {
    return booked;
  }

  /** The link with its available bandwidth as it is reported, whatever is booked. */
  public LinkRecord unbooked() {
    return unbooked;
  }

  /** The link that is routed on. */
  public LinkRecord effective() {
    return effective;
  }

  /**
   * Whether the routers may forward on it, where no feed says. What a change has taken down stays,
   * since they may not know of that.
   */
  public boolean isInIgp() {
    return !isDown(advertised) || !isDown(effective);
  }

  /** Whether the operator has set more than up or down. */
  public boolean hasOperatorFigures() {
    return !operatorForward.without(Set.of(DOWN)).isEmpty()
        || !operatorBack.without(Set.of(DOWN)).isEmpty();
  }

  /**
   * Applies the operator's change to the direction that leaves a node, or to both if it is empty.
   */
  public LinkLayers changed(String tail, Overlay<LinkDirection> change) {
    if (!tail.isEmpty() && advertised.leaving(tail) == null) {
      throw new BadInputException(
          "from: no direction of link %s leaves %s; it runs %sfrom %s to %s"
              .formatted(
                  SafeText.quote(id()),
                  SafeText.quote(tail),
                  advertised.back() == null ? "one way " : "",
                  SafeText.quote(advertised.from()),
                  SafeText.quote(advertised.to())));
    }
    return new LinkLayers(
        owner,
        advertised,
        each -> tail.isEmpty() || tail.equals(each) ? changedAt(each, change) : operator(each),
        measurement,
        carrierLost,
        drained);
  }

  /** Takes a whole link from the API. A feed's link stays the feed's, under what differs. */
  LinkLayers replaced(LinkRecord link) {
    boolean staysTheFeeds =
        Owners.isFeed(owner) && link.hasSameEnds(advertised) && link.back() != null;
    return staysTheFeeds
        ? new LinkLayers(
            owner,
            advertised,
            tail -> Overlay.between(leaving(advertised, tail), leaving(link, tail)),
            measurement,
            carrierLost,
            drained)
        : of(Owners.API, link);
  }

  /**
   * Takes a feed's link, whose new values end the operator's for the same attributes. What is
   * measured here does not, as it may be our own figure that comes back.
   */
  LinkLayers readvertised(String feed, LinkRecord link, boolean overrules) {
    return new LinkLayers(
        feed,
        link,
        tail -> {
          if (overrules || !feed.equals(owner) || advertised.leaving(tail) == null) {
            return isTakenDown(tail) ? TAKEN_DOWN : NOTHING;
          }
          return operator(tail)
              .without(
                  Overlay.between(leaving(advertised, tail), leaving(link, tail))
                      .without(measured(tail).attributes())
                      .attributes());
        },
        measurement,
        carrierLost,
        drained);
  }

  /** Sets the layers that go by the id, and so outlast the link. */
  LinkLayers with(@Nullable Measurement measured, boolean isCarrierLost, boolean isDrained) {
    return Objects.equals(measured, measurement)
            && isCarrierLost == carrierLost
            && isDrained == drained
        ? this
        : new LinkLayers(owner, advertised, this::operator, measured, isCarrierLost, isDrained);
  }

  /** Any other change drops this layer, so it is laid last. */
  LinkLayers withBooked(Booked now) {
    return now.equals(booked) ? this : new LinkLayers(this, now);
  }

  /** Whether some direction is down for another cause than carrier. */
  boolean isTakenDown() {
    return isTakenDown(advertised.from()) || isTakenDown(advertised.to());
  }

  private LinkDirection effective(String tail, LinkDirection under) {
    LinkDirection operated = overMeasured(tail).over(measured(tail).over(under)).clamped();
    return carrierLost ? TAKEN_DOWN.over(operated) : operated;
  }

  /** A capacity that the operator lowers cuts the bandwidth to match, which must not hide load. */
  private Overlay<LinkDirection> overMeasured(String tail) {
    Overlay<LinkDirection> set = operator(tail);
    boolean onlyCut =
        set.has(Attribute.CAPACITY) && set.values().availableMbps() == set.values().capacityMbps();
    return onlyCut && measured(tail).has(AVAILABLE) ? set.without(Set.of(AVAILABLE)) : set;
  }

  private Overlay<LinkDirection> measured(String tail) {
    return measurement == null || !measurement.tail().equals(tail)
        ? NOTHING
        : measurement.toOverlay(operator(tail).over(leaving(advertised, tail)).capacityMbps());
  }

  private boolean isTakenDown(String tail) {
    return operator(tail).over(leaving(advertised, tail)).down();
  }

  /** Bandwidth that a lower capacity has cut does not come back with the capacity. */
  private Overlay<LinkDirection> changedAt(String tail, Overlay<LinkDirection> change) {
    Overlay<LinkDirection> both = operator(tail).then(change);
    LinkDirection result = both.over(leaving(advertised, tail));
    return result.availableMbps() <= result.capacityMbps()
        ? both
        : both.then(new Overlay<>(Set.of(AVAILABLE), result.clamped()));
  }

  /** A flow that is both reserved and reported counts once. */
  private static LinkDirection room(LinkDirection reported, long bookedBps) {
    double roomMbps = Units.mbps(Math.max(0, Units.bps(reported.capacityMbps()) - bookedBps));
    return bookedBps == 0 || reported.availableMbps() <= roomMbps
        ? reported
        : LinkDirection.builder().availableMbps(roomMbps).build().over(reported);
  }

  private static boolean isDown(LinkRecord link) {
    return link.forward().down() || (link.back() != null && link.back().down());
  }

  private static LinkDirection leaving(LinkRecord link, String tail) {
    return Objects.requireNonNullElse(link.leaving(tail), LinkDirection.DEFAULT);
  }
}
