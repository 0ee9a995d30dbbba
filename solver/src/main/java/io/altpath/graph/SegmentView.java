package io.altpath.graph;

import io.altpath.storage.Alignment;
import io.altpath.storage.Ancestry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the IGP forwards on, and which SIDs exist, by the indices of one {@link Network}. The
 * routers know nothing of load, drains or hold-downs, so it is apart from the network's own state.
 * Immutable.
 *
 * <p>Its first <i>edges</i> are the network's arcs. The rest are adjacencies that no path can use,
 * but that can draw packets away from one.
 */
public final class SegmentView extends Ancestry.Member {
  /** The metric of an arc that is not in the IGP, and the index of a node with no SID. */
  public static final int NONE = -1;

  private record Adjacency(int tail, int head, long metric) {}

  private final int[] tails;
  private final long[] metrics;
  private final long[] areas;
  private final List<Adjacency> others;
  private final BitSet adjacencySids;
  private final BitSet overloaded;
  private final int[] srgbSizes;
  private final int[] sidIndices;
  private final long[] sidAreas;

  /** Takes the view from which only losses and higher metrics lead to it, if there is one. */
  private SegmentView(Builder builder, @Nullable SegmentView parent) {
    super(parent);
    tails = builder.network.tails();
    metrics = builder.metrics.clone();
    areas = builder.areas.clone();
    others = List.copyOf(builder.others);
    adjacencySids = (BitSet) builder.adjacencySids.clone();
    overloaded = (BitSet) builder.overloaded.clone();
    srgbSizes = builder.srgbSizes.clone();
    sidIndices = builder.sidIndices.clone();
    sidAreas = builder.sidAreas.clone();
  }

  /** Starts a view of a network, with no SID and nothing in the IGP. */
  public static Builder builder(Network network) {
    return new Builder(network);
  }

  public int edges() {
    return metrics.length + others.size();
  }

  public int tail(int edge) {
    return edge < tails.length ? tails[edge] : others.get(edge - tails.length).tail;
  }

  public int head(int edge) {
    return edge < tails.length ? tails[edge ^ 1] : others.get(edge - tails.length).head;
  }

  /** Returns an edge's IGP metric, or {@link #NONE}. */
  public long metric(int edge) {
    return edge < tails.length ? metrics[edge] : others.get(edge - tails.length).metric;
  }

  /** Returns a bit for each area whose node SIDs an arc may carry. */
  public long areas(int arc) {
    return areas[arc];
  }

  public boolean hasAdjacencySid(int arc) {
    return adjacencySids.get(arc);
  }

  /** Whether the IGP sends no transit through a node. */
  public boolean isOverloaded(int node) {
    return overloaded.get(node);
  }

  /** Returns how many node SIDs a node has labels for. */
  public int srgbSize(int node) {
    return srgbSizes[node];
  }

  /** Returns the index of a node's SID, or {@link #NONE}. */
  public int sidIndex(int node) {
    return sidIndices[node];
  }

  /** Returns the bit of the area in which a node's SID is routed, or 0 if it has none. */
  public long sidArea(int node) {
    return sidAreas[node];
  }

  /** Whether an arc lies in the area of a node's SID, and its tail has a label for that. */
  public boolean carries(int arc, int node) {
    return (areas[arc] & sidAreas[node]) != 0 && sidIndices[node] < srgbSizes[tails[arc]];
  }

  @SuppressWarnings("ArrayEquals") // Only copies of one network share the array.
  boolean isOf(Network network) {
    return tails == network.tails();
  }

  private boolean saysTheSame(SegmentView other) {
    return Arrays.equals(metrics, other.metrics)
        && Arrays.equals(areas, other.areas)
        && others.equals(other.others)
        && adjacencySids.equals(other.adjacencySids)
        && overloaded.equals(other.overloaded)
        && Arrays.equals(srgbSizes, other.srgbSizes)
        && Arrays.equals(sidIndices, other.sidIndices)
        && Arrays.equals(sidAreas, other.sidAreas);
  }

  /** Collects a view. */
  public static final class Builder {
    private final Network network;
    private final long[] metrics;
    private final long[] areas;
    private final List<Adjacency> others = new ArrayList<>();
    private final BitSet adjacencySids = new BitSet();
    private final BitSet overloaded = new BitSet();
    private final int[] srgbSizes;
    private final int[] sidIndices;
    private final long[] sidAreas;

    private Builder(Network network) {
      this.network = network;
      metrics = new long[2 * network.links().size()];
      areas = new long[metrics.length];
      srgbSizes = new int[network.nodes().size()];
      sidIndices = new int[srgbSizes.length];
      sidAreas = new long[srgbSizes.length];
      Arrays.fill(metrics, NONE);
      Arrays.fill(sidIndices, NONE);
    }

    /**
     * Puts an arc in the IGP. If it is there already, its lowest metric counts.
     *
     * @param areaBits a bit for each area that has it at this metric: 1 if there is only one area,
     *     and 0 if no node segment may rely on the arc
     */
    public Builder arc(int arc, long metric, long areaBits) {
      if (metrics[arc] == checked(metric)) {
        areas[arc] |= areaBits;
      } else if (metrics[arc] == NONE || metric < metrics[arc]) {
        metrics[arc] = metric;
        areas[arc] = areaBits;
      }
      return this;
    }

    /** Adds an adjacency of the IGP that is no arc of the network. */
    public Builder otherAdjacency(int tail, int head, long metric) {
      Objects.checkIndex(tail, srgbSizes.length);
      Objects.checkIndex(head, srgbSizes.length);
      others.add(new Adjacency(tail, head, checked(metric)));
      return this;
    }

    public Builder adjacencySid(int arc) {
      adjacencySids.set(Objects.checkIndex(arc, metrics.length));
      return this;
    }

    /**
     * Says whether the IGP sends transit through a node, and how many node SIDs it has labels for.
     */
    public Builder node(int node, boolean isOverloaded, int srgbSize) {
      srgbSizes[node] = srgbSize;
      overloaded.set(node, isOverloaded);
      return this;
    }

    /** Gives a node a SID, which is routed inside the area of one bit. */
    public Builder nodeSid(int node, int index, long areaBit) {
      if (index < 0 || Long.bitCount(areaBit) != 1) {
        throw new IllegalArgumentException("a node SID needs an index of 0 or more, and one area");
      }
      sidIndices[node] = index;
      sidAreas[node] = areaBit;
      return this;
    }

    public SegmentView build() {
      return new SegmentView(this, null);
    }

    /**
     * Makes the view that follows an earlier network's, so that the lists which a failure leaves
     * alone stay valid. Returns the earlier view itself if nothing differs.
     */
    public SegmentView buildAfter(Network earlier) {
      SegmentView before = earlier.segmentView();
      if (before == null || !hasOnlyLosses(earlier, before)) {
        return build();
      }
      SegmentView view = new SegmentView(this, before);
      return before.isOf(network) && view.saysTheSame(before) ? before : view;
    }

    private boolean hasOnlyLosses(Network earlier, SegmentView before) {
      if (hasShorterArc(earlier, before)) {
        return false;
      }
      Set<Adjacency> known = new HashSet<>(before.others);
      for (Adjacency each : others) {
        int tail = earlier.nodeIndex(network.nodeId(each.tail));
        int head = earlier.nodeIndex(network.nodeId(each.head));
        if (!known.contains(new Adjacency(tail, head, each.metric))) {
          return false;
        }
      }
      return before.overloaded.stream()
          .map(node -> network.nodeIndex(earlier.nodeId(node)))
          .allMatch(node -> node == Network.ABSENT || overloaded.get(node));
    }

    private boolean hasShorterArc(Network earlier, SegmentView before) {
      Alignment<Link> links = Alignment.of(earlier.links(), network.links());
      for (int arc = 0; arc < metrics.length; ) {
        int link = Network.linkOf(arc);
        int kept = links.keptRun(link);
        int old = kept > 0 ? 2 * links.earlier(link) : earlier.arcLike(network, arc);
        int count = Math.max(1, 2 * kept);
        if (old == Network.ABSENT ? metrics[arc] != NONE : isAnyShorter(arc, count, before, old)) {
          return true;
        }
        arc += count;
      }
      return false;
    }

    /** Compares a run of arcs with one of an earlier view. */
    private boolean isAnyShorter(int arc, int count, SegmentView before, int old) {
      for (int i = 0; i < count; i++) {
        long was = before.metrics[old + i];
        if (metrics[arc + i] != NONE && (was == NONE || metrics[arc + i] < was)) {
          return true;
        }
      }
      return false;
    }

    private static long checked(long metric) {
      if (metric < 0 || metric > ArcState.MAX_METRIC) {
        throw new IllegalArgumentException("an IGP metric cannot be " + metric);
      }
      return metric;
    }
  }
}
