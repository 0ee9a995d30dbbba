package io.altpath.search.ranking;

import io.altpath.search.core.Frontier;
import io.altpath.search.core.Labels;
import java.util.Arrays;

/**
 * Lists a source's targets depth first along the tree of its paths. Targets that follow one another
 * then share most of their way, so a network too large for the cache is read mostly from it.
 */
final class TargetOrder {
  private final int[] targets;

  /** For each label, first how many targets lie under it, and then where the next of them goes. */
  private int[] places = new int[0];

  TargetOrder(int nodes) {
    targets = new int[nodes];
  }

  /** Returns every node, with the source first. The next call overwrites the array. */
  int[] of(Frontier frontier) {
    Labels labels = frontier.labels();
    countTargets(frontier);
    int reached = places[0];
    targets[0] = frontier.source();
    places[0] = 1;
    for (int label = 1; label < labels.size(); label++) {
      int parent = labels.parent(label);
      int place = places[parent];
      places[parent] += places[label];
      if (standsForItsNode(frontier, label)) {
        targets[place++] = labels.node(label);
      }
      places[label] = place;
    }
    for (int node = 0; reached < targets.length; node++) {
      if (!frontier.reaches(node)) {
        targets[reached++] = node;
      }
    }
    return targets;
  }

  /** One pass is enough, since every label comes after its parent. */
  private void countTargets(Frontier frontier) {
    Labels labels = frontier.labels();
    if (places.length < labels.size()) {
      places = new int[labels.size() + labels.size() / 2];
    }
    Arrays.fill(places, 0, labels.size(), 0);
    places[0] = 1;
    for (int label = labels.size() - 1; label > 0; label--) {
      places[label] += standsForItsNode(frontier, label) ? 1 : 0;
      places[labels.parent(label)] += places[label];
    }
  }

  private static boolean standsForItsNode(Frontier frontier, int label) {
    return frontier.first(frontier.labels().node(label)) == label;
  }
}
