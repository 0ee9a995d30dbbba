package io.altpath.search.ranking;

import static io.altpath.search.core.Labels.NONE;

import io.altpath.search.core.Labels;
import java.util.Arrays;

/**
 * For each label of a guide, the least that its sidetracks add to a path. They are the paths to the
 * node of its parent that end in another arc than the parent does, and could go on as the label
 * does. Labels with sidetracks are linked towards the root, so that a chain takes one step.
 */
final class Sidetracks {
  private static final int UNKNOWN = -2;

  private final Guide guide;
  private final Labels labels;
  private final boolean tracksDelay;
  private int[] nearest = {};
  private long[] extraCosts = {};
  private int[] extraHops = {};
  private long[] extraDelays = {};

  Sidetracks(Guide guide, Labels labels, boolean tracksDelay) {
    this.guide = guide;
    this.labels = labels;
    this.tracksDelay = tracksDelay;
  }

  /** Starts again, after the labels have been grown anew. */
  void reset() {
    if (nearest.length < labels.size()) {
      int capacity = labels.size() + labels.size() / 4;
      nearest = new int[capacity];
      extraCosts = new long[capacity];
      extraHops = new int[capacity];
      extraDelays = new long[tracksDelay ? capacity : 0];
    }
    Arrays.fill(nearest, 0, labels.size(), UNKNOWN);
  }

  /** Returns the label if it has sidetracks, or else its nearest ancestor that has, or NONE. */
  int nearest(int label) {
    return nearest[label] == UNKNOWN ? findNearest(label) : nearest[label];
  }

  /** The least that they add to a path's cost. Like the other figures, it can be below 0. */
  long extraCost(int label) {
    return extraCosts[label];
  }

  int extraHops(int label) {
    return extraHops[label];
  }

  long extraDelay(int label) {
    return tracksDelay ? extraDelays[label] : 0;
  }

  private int findNearest(int label) {
    int last = label;
    while (nearest[last] == UNKNOWN) {
      if (labels.hops(last) < 2) {
        nearest[last] = NONE;
      } else if (bound(last)) {
        nearest[last] = last;
      } else {
        last = labels.parent(last);
      }
    }
    for (int at = label; at != last; at = labels.parent(at)) {
      nearest[at] = nearest[last];
    }
    return nearest[last];
  }

  /** Works out a label's figures, and says whether it has sidetracks. */
  private boolean bound(int label) {
    int parent = labels.parent(label);
    int node = labels.node(parent);
    long cost = Long.MAX_VALUE;
    int hops = Integer.MAX_VALUE;
    long delay = Long.MAX_VALUE;
    for (int entry = guide.start(node), end = guide.end(node);
        entry < end && (guide.leastHopsFrom(entry) < hops || guide.leastDelayFrom(entry) < delay);
        entry++) {
      if (guide.arc(entry) != labels.arc(parent) && guide.tail(entry) != labels.node(label)) {
        cost = Math.min(cost, guide.cost(entry));
        hops = Math.min(hops, guide.hops(entry));
        delay = Math.min(delay, guide.delay(entry));
      }
    }
    extraCosts[label] = cost - labels.cost(parent);
    extraHops[label] = hops - labels.hops(parent);
    if (tracksDelay) {
      extraDelays[label] = delay - labels.delay(parent);
    }
    return cost != Long.MAX_VALUE;
  }
}
