package io.altpath.daemon.files.topology;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import io.altpath.v1.Link;
import io.altpath.v1.Reverse;
import java.util.BitSet;
import java.util.List;

/** Makes one link of two that run one way each, for formats that list every direction. */
final class OppositeLinks {
  private OppositeLinks() {}

  /** Joins each link to the first free one before it that has the same id and opposite ends. */
  static void joinAll(TopologyCollector collector) {
    ListMultimap<List<String>, Integer> unpaired =
        MultimapBuilder.hashKeys().linkedListValues().build();
    BitSet joined = new BitSet();
    for (int i = 0; i < collector.links().size(); i++) {
      Link link = collector.links().get(i);
      List<Integer> opposite = unpaired.get(List.of(link.getId(), link.getTo(), link.getFrom()));
      if (opposite.isEmpty()) {
        unpaired.put(List.of(link.getId(), link.getFrom(), link.getTo()), i);
      } else {
        collector.editLink(opposite.remove(0), first -> join(first, link));
        joined.set(i);
      }
    }
    collector.removeLinks(joined);
    unpaired
        .values()
        .forEach(
            link ->
                collector
                    .warnings()
                    .count("link", "taken as one-way, since the file has no opposite"));
  }

  /** Takes the opposite link for the reverse direction, of which it states only what differs. */
  static void join(Link.Builder link, Link opposite) {
    Reverse.Builder back = Reverse.newBuilder();
    if (opposite.hasCapacityMbps() && opposite.getCapacityMbps() != link.getCapacityMbps()) {
      back.setCapacityMbps(opposite.getCapacityMbps());
    }
    if (opposite.hasAvailableMbps() && opposite.getAvailableMbps() != link.getAvailableMbps()) {
      back.setAvailableMbps(opposite.getAvailableMbps());
    }
    if (opposite.hasDelayMs() && opposite.getDelayMs() != link.getDelayMs()) {
      back.setDelayMs(opposite.getDelayMs());
    }
    if (opposite.hasMetric() && opposite.getMetric() != link.getMetric()) {
      back.setMetric(opposite.getMetric());
    }
    if (opposite.getDown() != link.getDown()) {
      back.setDown(opposite.getDown());
    }
    link.setOneWay(false);
    if (!back.build().equals(Reverse.getDefaultInstance())) {
      link.setReverse(back);
    }
  }
}
