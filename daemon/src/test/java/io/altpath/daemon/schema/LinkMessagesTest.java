package io.altpath.daemon.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.v1.Link;
import io.altpath.v1.Reverse;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LinkMessagesTest {
  private final Random random = new Random(1);

  @Test
  void aLinkComesBackFromItsRecordAsItWasSent() {
    for (int i = 0; i < 5000; i++) {
      Link sent = LinkMessages.resolve(randomLink());
      assertEquals(sent, LinkMessages.toMessage(LinkMessages.toRecord(sent)));
    }
  }

  @Test
  void anyTwoDirectionsSurviveAMessage() {
    for (int i = 0; i < 5000; i++) {
      LinkRecord one = LinkMessages.toRecord(LinkMessages.resolve(randomLink()));
      LinkDirection other =
          LinkMessages.toRecord(LinkMessages.resolve(randomLink()))
              .forward()
              .with(Set.of(Attribute.SRLGS), one.forward());
      LinkRecord mixed =
          new LinkRecord("l", "a", "b", one.forward(), other, false, one.reverseForm());
      LinkRecord read = LinkMessages.toRecord(LinkMessages.resolve(LinkMessages.toMessage(mixed)));
      assertEquals(mixed.directions(), read.directions());
    }
  }

  @Test
  void everyFieldOfTheMessagesIsTried() {
    // No record keeps this one: it is only output.
    Set<String> set = new HashSet<>(Set.of("altpath.v1.Link.measured"));
    for (int i = 0; i < 200; i++) {
      Link link = randomLink();
      link.getAllFields().keySet().forEach(field -> set.add(field.getFullName()));
      link.getReverse().getAllFields().keySet().forEach(field -> set.add(field.getFullName()));
    }
    assertEquals(
        Link.getDescriptor().getFields().size() + Reverse.getDescriptor().getFields().size(),
        set.size());
  }

  private Link randomLink() {
    Link.Builder link = Link.newBuilder().setId("l").setFrom("a").setTo("b");
    maybe(() -> link.setCapacityMbps(figure()));
    maybe(() -> link.setAvailableMbps(figure()));
    maybe(() -> link.setDelayMs(figure() / 7));
    maybe(() -> link.setMetric(random.nextInt(3) - 1));
    maybe(() -> link.setIgpMetric(random.nextInt(3) - 1));
    maybe(() -> link.addSrlgs(9).addSrlgs(-1).addSrlgs(3));
    maybe(() -> link.addGroups("red").addGroups("blue"));
    maybe(() -> link.setDown(true));
    maybe(() -> link.setDrained(true));
    maybe(() -> link.addAddresses("10.0.0.1"));
    maybe(() -> link.setLabel(16));
    maybe(() -> link.setSrv6Sid("fc00::1"));
    if (random.nextInt(4) == 0) {
      return link.setOneWay(random.nextBoolean()).build();
    }
    Reverse.Builder back = link.getReverseBuilder().setStandalone(random.nextBoolean());
    maybe(() -> back.setCapacityMbps(figure()));
    maybe(() -> back.setAvailableMbps(figure()));
    maybe(() -> back.setDelayMs(figure() / 7));
    maybe(() -> back.setMetric(random.nextInt(3) - 1));
    maybe(() -> back.setIgpMetric(random.nextInt(3) - 1));
    maybe(() -> back.addGroups("red"));
    maybe(() -> back.setDown(random.nextBoolean()));
    maybe(() -> back.addAddresses("10.0.0.2"));
    maybe(() -> back.setLabel(16));
    maybe(() -> back.setSrv6Sid("fc00::2"));
    return link.build();
  }

  private double figure() {
    return 500 * random.nextInt(5);
  }

  private void maybe(Runnable set) {
    if (random.nextInt(5) < 2) {
      set.run();
    }
  }
}
