package io.altpath.daemon.schema;

import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.LinkRecord.ReverseForm;
import io.altpath.daemon.model.Overlay;
import io.altpath.daemon.model.pairing.DirectionPair;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Reverse;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Validates one link, and converts it to and from its record. A <em>resolved</em> link is valid and
 * states its capacity, available bandwidth and metric. Refusals name the field; the caller adds the
 * place.
 */
public final class LinkMessages {
  public static final double DEFAULT_CAPACITY_MBPS = LinkDirection.DEFAULT.capacityMbps();
  public static final int DEFAULT_METRIC = (int) LinkDirection.DEFAULT.metric();

  private static final Set<Attribute> ALL = EnumSet.allOf(Attribute.class);
  private static final Set<Attribute> OF_THE_WHOLE_LINK = Set.of(Attribute.SRLGS);
  private static final Set<Attribute> OF_AN_INTERFACE =
      Set.of(Attribute.ADDRESSES, Attribute.LABEL, Attribute.SRV6_SID);

  private LinkMessages() {}

  /** Resolves a link, leaving an empty id empty. Available bandwidth is clamped to capacity. */
  public static Link resolve(Link link) {
    return resolve(link, new Warnings());
  }

  /** As {@link #resolve(Link)}, and counts what was clamped. */
  public static Link resolve(Link link, Warnings warnings) {
    validate(link);
    if (isPlainlyResolved(link)) {
      return link;
    }
    double capacity = link.hasCapacityMbps() ? link.getCapacityMbps() : DEFAULT_CAPACITY_MBPS;
    double available = link.hasAvailableMbps() ? link.getAvailableMbps() : capacity;
    boolean clamped = available > capacity;
    Link.Builder resolved =
        link.toBuilder()
            .setCapacityMbps(capacity)
            .setAvailableMbps(Math.min(available, capacity))
            .setMetric(link.hasMetric() ? link.getMetric() : DEFAULT_METRIC);
    if (link.hasReverse()) {
      Reverse back = link.getReverse();
      double inherited = back.getStandalone() ? DEFAULT_CAPACITY_MBPS : capacity;
      double backCapacity = back.hasCapacityMbps() ? back.getCapacityMbps() : inherited;
      if (back.hasAvailableMbps() || back.hasCapacityMbps()) {
        boolean inherits = link.hasAvailableMbps() && !back.getStandalone();
        double backAvailable =
            back.hasAvailableMbps() ? back.getAvailableMbps() : inherits ? available : backCapacity;
        clamped |= backAvailable > backCapacity;
        resolved.setReverse(
            back.toBuilder().setAvailableMbps(Math.min(backAvailable, backCapacity)));
      }
    }
    if (clamped) {
      warnings.count("link", "with more bandwidth available than capacity: clamped");
    }
    return resolved.build();
  }

  /** Converts a resolved link. {@link #toMessage} gives back an equal one. */
  public static LinkRecord toRecord(Link link) {
    LinkDirection forward = DirectionMessages.read(link).values();
    if (link.getOneWay()) {
      return toRecord(link, forward, null, ReverseForm.NONE);
    }
    if (!link.hasReverse() && !hasInterface(forward)) {
      return toRecord(link, forward, forward, ReverseForm.NONE);
    }
    Overlay<LinkDirection> stated = DirectionMessages.read(link.getReverse());
    boolean standalone = link.getReverse().getStandalone();
    LinkDirection back = stated.over(inherited(forward, standalone));
    return toRecord(
        link,
        forward,
        back.equals(forward) ? forward : back,
        link.hasReverse()
            ? new ReverseForm(true, standalone, stated.attributes())
            : ReverseForm.NONE);
  }

  /** All the links at a node share one copy of its id. */
  private static LinkRecord toRecord(
      Link link, LinkDirection forward, @Nullable LinkDirection back, ReverseForm form) {
    return new LinkRecord(
        link.getId(),
        link.getFrom().intern(),
        link.getTo().intern(),
        forward,
        back,
        link.getDrained(),
        form);
  }

  /** Returns a resolved link. */
  @SuppressWarnings("ReferenceEquality") // What is merely equal takes the slower way.
  public static Link toMessage(LinkRecord link) {
    LinkDirection forward = link.forward();
    Link.Builder message = Link.newBuilder().setId(link.id()).setFrom(link.from()).setTo(link.to());
    DirectionMessages.write(new Overlay<>(ALL, forward), message);
    message.addAllSrlgs(link.srlgs()).setDrained(link.drained());
    LinkDirection back = link.back();
    if (back == null) {
      return message.setOneWay(true).build();
    }
    ReverseForm form = link.reverseForm();
    if (form == ReverseForm.NONE && back == forward && !hasInterface(forward)) {
      return message.build();
    }
    boolean standalone = form.standalone() || lacksWhatItWouldInherit(back, forward);
    Set<Attribute> stated = EnumSet.noneOf(Attribute.class);
    stated.addAll(form.stated());
    stated.addAll(Overlay.between(inherited(forward, standalone), back).attributes());
    stated.remove(Attribute.SRLGS);
    if (stated.contains(Attribute.CAPACITY)) {
      stated.add(Attribute.AVAILABLE);
    }
    if (form.written() || standalone || !stated.isEmpty()) {
      message.setReverse(
          DirectionMessages.reverse(new Overlay<>(stated, back)).setStandalone(standalone));
    }
    return message.build();
  }

  /** Writes no more than each end has stated, so that a file's defaults can fill in the rest. */
  public static Link toMessage(DirectionPair pair) {
    Link.Builder message = Link.newBuilder().setId(pair.id()).setFrom(pair.from()).setTo(pair.to());
    DirectionMessages.write(pair.forward(), message);
    return message
        .addAllSrlgs(pair.toRecord().srlgs())
        .setReverse(DirectionMessages.reverse(pair.back()).setStandalone(true))
        .build();
  }

  private static boolean hasInterface(LinkDirection way) {
    return !way.addresses().isEmpty() || way.label().isPresent() || !way.srv6Sid().isEmpty();
  }

  private static LinkDirection inherited(LinkDirection forward, boolean standalone) {
    return standalone
        ? LinkDirection.DEFAULT.with(OF_THE_WHOLE_LINK, forward)
        : forward.with(OF_AN_INTERFACE, LinkDirection.DEFAULT);
  }

  /**
   * A reverse cannot say that the way back lacks what the way forward has, such as a known delay.
   */
  private static boolean lacksWhatItWouldInherit(LinkDirection back, LinkDirection forward) {
    LinkDirection base = inherited(forward, false);
    Overlay<LinkDirection> different = Overlay.between(base, back).without(OF_THE_WHOLE_LINK);
    return !different.isEmpty()
        && !DirectionMessages.read(DirectionMessages.reverse(different).build())
            .attributes()
            .containsAll(different.attributes());
  }

  private static boolean isPlainlyResolved(Link link) {
    return link.hasCapacityMbps()
        && link.hasAvailableMbps()
        && link.hasMetric()
        && !link.hasReverse()
        && link.getAvailableMbps() <= link.getCapacityMbps();
  }

  private static void validate(Link link) {
    if (!link.getId().isEmpty()) {
      InputLimits.requireId("id", link.getId());
    }
    InputLimits.requireId("from", link.getFrom());
    InputLimits.requireId("to", link.getTo());
    if (link.getFrom().equals(link.getTo())) {
      throw new BadInputException("from and to are both " + SafeText.quote(link.getTo()));
    }
    DirectionMessages.validate("", DirectionMessages.read(link).values());
    if (link.hasReverse()) {
      if (link.getOneWay()) {
        throw new BadInputException("a one_way link cannot have a reverse");
      }
      DirectionMessages.validate("reverse.", DirectionMessages.read(link.getReverse()).values());
    }
  }
}
