package io.altpath.daemon.linkstate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.model.Attribute;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.Measurement;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.model.commands.MeasuredChange;
import io.altpath.daemon.model.commands.Update;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class MeasuredLayerTest {
  private static final MeasuredChange MEASURED =
      new MeasuredChange(
          Map.of(
              "ab",
              new Measurement(
                  "a",
                  OptionalDouble.of(7),
                  OptionalDouble.empty(),
                  OptionalDouble.of(4),
                  OptionalDouble.of(10))));

  private static FeedUpdate advertised(double delayMs) {
    LinkDirection way =
        LinkDirection.builder()
            .capacityMbps(100)
            .availableMbps(80)
            .delayMs(delayMs)
            .build()
            .values();
    LinkRecord link = new LinkRecord("ab", "a", "b", way, way, false, LinkRecord.ReverseForm.NONE);
    return new FeedUpdate(
        "frr",
        false,
        List.of(),
        List.of(),
        List.of(NodeRecord.of("a"), NodeRecord.of("b")),
        List.of(link));
  }

  private static LinkState after(Command... commands) {
    return LinkState.EMPTY.after(List.of(commands));
  }

  @Test
  void liesOverWhatIsAdvertisedInOneDirection() {
    LinkRecord link = after(advertised(1), MEASURED).link(0);

    assertEquals(10, link.forward().capacityMbps());
    assertEquals(6, link.forward().availableMbps());
    assertEquals(OptionalDouble.of(7), link.forward().delayMs());
    assertEquals(advertised(1).links().get(0).back(), link.back());
    assertEquals(link, after(MEASURED, advertised(1)).link(0));
  }

  @Test
  void staysUnderTheOperatorsFigureWhenItIsAdvertisedBack() {
    Update.LinkChange change =
        new Update.LinkChange("ab", "a", LinkDirection.builder().delayMs(3).build());
    Update set =
        new Update(
            "", 0, false, List.of(), List.of(), List.of(), List.of(), List.of(), List.of(change));

    LinkState state = after(advertised(1), MEASURED, set, advertised(7));

    assertEquals(OptionalDouble.of(3), state.link(0).forward().delayMs());
    LinkLayers layers = state.layers().links().get(0);
    assertEquals("operator", layers.origin("a", Attribute.DELAY));
    assertEquals("measured", layers.origin("a", Attribute.AVAILABLE));
    assertEquals("advertised", layers.origin("b", Attribute.AVAILABLE));
  }

  @Test
  void loadCountsAgainstACapacityThatTheOperatorLowers() {
    Update.LinkChange change =
        new Update.LinkChange("ab", "a", LinkDirection.builder().capacityMbps(9).build());
    Update set =
        new Update(
            "", 0, false, List.of(), List.of(), List.of(), List.of(), List.of(), List.of(change));

    assertEquals(5, after(advertised(1), set, MEASURED).link(0).forward().availableMbps());
  }

  @Test
  void endsWithTheNextChangeAndIsNeverRestored() {
    LinkState measured = after(advertised(1), MEASURED);
    LinkRecord plain = after(advertised(1)).link(0);

    assertEquals(plain, measured.after(List.of(new MeasuredChange(Map.of()))).link(0));
    assertEquals(plain, LinkState.of(measured.layers(), 2, Map.of()).link(0));
  }
}
