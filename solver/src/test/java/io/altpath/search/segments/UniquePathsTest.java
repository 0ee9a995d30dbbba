package io.altpath.search.segments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.SegmentView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds both kinds of tree to Bellman and Ford's distances. */
class UniquePathsTest {
  private static final long FAR = Long.MAX_VALUE / 2;

  private SegmentView view;
  private List<UniquePaths> kinds;
  private boolean leaving;
  private int root;
  private long[] distances;
  private int stretches;

  @Test
  void agreeOnEveryStretchWhateverTheSpreadOfMetrics() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      int nodes = 2 + random.nextInt(seed % 10 == 0 ? 120 : 25);
      view = randomView(random, nodes);
      kinds =
          List.of(
              new WholeTrees(view, nodes, () -> {}),
              new WholeTrees(view, nodes, () -> fail("the first has grown this tree")),
              new PartialTrees(view, nodes, () -> {}));
      for (int i = 0; i < 30; i++) {
        int source = random.nextInt(nodes);
        kinds.forEach(kind -> kind.startAt(source));
        root = random.nextInt(nodes);
        leaving = random.nextBoolean();
        measure(nodes);
        checkBelow(root, "seed " + seed);
      }
    }
    assertTrue(stretches > 50_000, stretches + " stretches");
  }

  private void checkBelow(int node, String name) {
    for (int edge = 0; edge < view.edges(); edge++) {
      if (near(edge) == node && view.metric(edge) >= 0) {
        int next = near(edge ^ 1);
        boolean isOnly =
            next != root
                && isTight(edge)
                && tightEdgesInto(next) == 1
                && (view.isOverloaded(root) || tightEdgesInto(root) == 0);
        long metric = distances[node] + view.metric(edge);
        for (UniquePaths kind : kinds) {
          assertEquals(
              isOnly,
              leaving ? kind.extendsFrom(root, edge, metric) : kind.extendsTo(root, edge, metric),
              () -> name + ", " + kind);
        }
        if (isOnly) {
          stretches++;
          checkBelow(next, name);
        }
      }
    }
  }

  private long tightEdgesInto(int node) {
    return IntStream.range(0, view.edges()).filter(e -> near(e ^ 1) == node && isTight(e)).count();
  }

  private boolean isTight(int edge) {
    return isFollowed(edge)
        && distances[near(edge)] + view.metric(edge) == distances[near(edge ^ 1)];
  }

  private boolean isFollowed(int edge) {
    return view.metric(edge) >= 0 && (near(edge) == root || !view.isOverloaded(near(edge)));
  }

  private int near(int edge) {
    return leaving ? view.tail(edge) : view.head(edge);
  }

  private void measure(int nodes) {
    distances = new long[nodes];
    Arrays.fill(distances, FAR);
    distances[root] = 0;
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int edge = 0; edge < view.edges(); edge++) {
        long distance = distances[near(edge)] + view.metric(edge);
        if (isFollowed(edge) && distance < distances[near(edge ^ 1)]) {
          distances[near(edge ^ 1)] = distance;
          changed = true;
        }
      }
    }
  }

  private static SegmentView randomView(Random random, int nodes) {
    List<Link> links = new ArrayList<>();
    for (int i = 1, count = nodes + random.nextInt(nodes); i < count; i++) {
      int to = i < nodes ? i : 1 + random.nextInt(nodes - 1);
      links.add(new Link("l" + i, "n" + random.nextInt(to), "n" + to, new ArcState(1, 1, 1, 1)));
    }
    SegmentView.Builder view =
        SegmentView.builder(
            Network.of(IntStream.range(0, nodes).mapToObj(i -> new Node("n" + i)).toList(), links));
    long[][] choices = {
      {1},
      {1, 2, 3},
      {0, 1, 2, 2, 3, 4},
      {1, 2, 100, 101, 102, 200},
      {1, 1, 2, 2, 3, 70, 16_777_214}
    };
    long[] metrics = choices[random.nextInt(choices.length)];
    boolean isSymmetric = random.nextBoolean();
    long metric = 0;
    for (int arc = 0; arc < 2 * links.size(); arc++) {
      if (arc % 2 == 0 || !isSymmetric) {
        metric =
            random.nextInt(20) == 0 ? SegmentView.NONE : metrics[random.nextInt(metrics.length)];
      }
      if (metric != SegmentView.NONE) {
        view.arc(arc, metric, 1);
      }
    }
    for (int node = 0; node < nodes; node++) {
      view.node(node, random.nextInt(12) == 0, 0);
    }
    return view.build();
  }
}
