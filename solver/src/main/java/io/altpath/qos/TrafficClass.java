package io.altpath.qos;

import io.altpath.graph.ArcState;
import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Node;
import io.altpath.graph.Risk;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a kind of traffic needs of its paths. Immutable; every bound is inclusive. */
public final class TrafficClass {
  public static final long ANY_DELAY = Long.MAX_VALUE;
  public static final int ANY_HOPS = Integer.MAX_VALUE;
  public static final int ANY_SEGMENTS = Integer.MAX_VALUE;
  public static final int MAX_PATHS = 256;

  private final Cost cost;
  private final long bandwidthBps;
  private final long maxDelayNs;
  private final int maxHops;
  private final int maxSegments;
  private final int hopSlack;
  private final int paths;
  private final List<Objective> objectives;
  private final Map<Objective, Threshold> thresholds;
  private final boolean acceptableOnly;
  private final Set<Risk.Kind> protect;
  private final Set<String> avoidLinks;
  private final Set<String> avoidNodes;
  private final Set<Integer> avoidSrlgs;
  private final List<String> includeAny;
  private final List<String> includeAll;
  private final List<String> excludeAny;
  private final int labelBudget;

  private TrafficClass(Builder builder) {
    cost = builder.cost;
    bandwidthBps = builder.bandwidthBps;
    maxDelayNs = builder.maxDelayNs;
    maxHops = builder.maxHops;
    maxSegments = builder.maxSegments;
    hopSlack = builder.hopSlack;
    paths = builder.paths;
    objectives = List.copyOf(builder.objectives);
    thresholds = Map.copyOf(builder.thresholds);
    acceptableOnly = builder.acceptableOnly;
    protect = Set.copyOf(builder.protect);
    avoidLinks = Set.copyOf(builder.avoidLinks);
    avoidNodes = Set.copyOf(builder.avoidNodes);
    avoidSrlgs = Set.copyOf(builder.avoidSrlgs);
    includeAny = List.copyOf(builder.includeAny);
    includeAll = List.copyOf(builder.includeAll);
    excludeAny = List.copyOf(builder.excludeAny);
    labelBudget = builder.labelBudget;
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    return builder()
        .cost(cost)
        .bandwidthBps(bandwidthBps)
        .maxDelayNs(maxDelayNs)
        .maxHops(maxHops)
        .maxSegments(maxSegments)
        .hopSlack(hopSlack)
        .paths(paths)
        .objectives(objectives)
        .thresholds(thresholds)
        .acceptableOnly(acceptableOnly)
        .protect(protect)
        .avoidLinks(avoidLinks)
        .avoidNodes(avoidNodes)
        .avoidSrlgs(avoidSrlgs)
        .includeAny(includeAny)
        .includeAll(includeAll)
        .excludeAny(excludeAny)
        .labelBudget(labelBudget);
  }

  /** What an arc costs. Default: inverse bandwidth. */
  public Cost cost() {
    return cost;
  }

  /** The bandwidth needed on every link; for a split, on the two paths together. Default 0. */
  public long bandwidthBps() {
    return bandwidthBps;
  }

  /** The most total delay. Default {@link #ANY_DELAY}. */
  public long maxDelayNs() {
    return maxDelayNs;
  }

  /** The most hops. Default {@link #ANY_HOPS}. */
  public int maxHops() {
    return maxHops;
  }

  /**
   * The longest segment list, on the network's {@link Network#segmentView}. With a limit, paths
   * carry their lists. Default {@link #ANY_SEGMENTS}.
   */
  public int maxSegments() {
    return maxSegments;
  }

  public boolean limitsSegments() {
    return maxSegments != ANY_SEGMENTS;
  }

  /** Hops allowed above the fewest within the other bounds, or {@link #ANY_HOPS}. Default 6. */
  public int hopSlack() {
    return hopSlack;
  }

  /** How many paths to rank. Default 3. */
  public int paths() {
    return paths;
  }

  /** The objectives, most important first. Default: cost, hops. */
  public List<Objective> objectives() {
    return objectives;
  }

  /** Fixed thresholds. Cost and hops get automatic ones when left out. */
  public Map<Objective, Threshold> thresholds() {
    return thresholds;
  }

  /** Whether paths of region D are dropped. Default: they are kept. */
  public boolean acceptableOnly() {
    return acceptableOnly;
  }

  /** The kinds of risk that get backups. Default: all. */
  public Set<Risk.Kind> protect() {
    return protect;
  }

  /** Ids of links that no path may use. */
  public Set<String> avoidLinks() {
    return avoidLinks;
  }

  /** Ids of nodes that no path may touch. */
  public Set<String> avoidNodes() {
    return avoidNodes;
  }

  /** SRLGs that no path may use. */
  public Set<Integer> avoidSrlgs() {
    return avoidSrlgs;
  }

  /** Admin groups of which every link needs one. */
  public List<String> includeAny() {
    return includeAny;
  }

  /** Admin groups that every link needs. */
  public List<String> includeAll() {
    return includeAll;
  }

  /** Admin groups that no link may be in. */
  public List<String> excludeAny() {
    return excludeAny;
  }

  /**
   * How many partial paths one search may make before it settles for a truncated answer. Past
   * 100,000 nodes and links, it gets more in proportion. Default 500,000.
   */
  public int labelBudget() {
    return labelBudget;
  }

  /** Whether the class bounds or minimises delay, and so cannot use a link of unknown delay. */
  public boolean needsDelay() {
    return maxDelayNs != ANY_DELAY || cost == Cost.DELAY || objectives.contains(Objective.DELAY);
  }

  /** Whether a path may use this arc, going by its link and its two ends. Allocates nothing. */
  public boolean admits(Network network, int arc) {
    return admits(network.state(arc))
        && admits(network.link(Network.linkOf(arc)))
        && admits(network.node(network.tail(arc)))
        && admits(network.node(network.head(arc)));
  }

  private boolean admits(Node node) {
    return !node.down() && (avoidNodes.isEmpty() || !avoidNodes.contains(node.id()));
  }

  private boolean admits(Link link) {
    return (avoidLinks.isEmpty() || !avoidLinks.contains(link.id()))
        && (avoidSrlgs.isEmpty() || countIn(link.srlgs(), avoidSrlgs) == 0);
  }

  private boolean admits(@Nullable ArcState state) {
    return state != null
        && !state.down()
        && state.availableBps() >= bandwidthBps
        && (state.availableBps() > 0 || cost != Cost.INVERSE_BANDWIDTH)
        && (state.delayNs() != ArcState.UNKNOWN_DELAY || !needsDelay())
        && (includeAny.isEmpty() || countIn(includeAny, state.groups()) > 0)
        && countIn(includeAll, state.groups()) == includeAll.size()
        && countIn(excludeAny, state.groups()) == 0;
  }

  private static <T> int countIn(List<T> items, Set<T> set) {
    int count = 0;
    for (int i = 0; i < items.size(); i++) {
      count += set.contains(items.get(i)) ? 1 : 0;
    }
    return count;
  }

  /** Collects the settings that the accessors of the same names describe. */
  public static final class Builder {
    private Cost cost = Cost.INVERSE_BANDWIDTH;
    private long bandwidthBps;
    private long maxDelayNs = ANY_DELAY;
    private int maxHops = ANY_HOPS;
    private int maxSegments = ANY_SEGMENTS;
    private int hopSlack = 6;
    private int paths = 3;
    private List<Objective> objectives = List.of(Objective.COST, Objective.HOPS);
    private Map<Objective, Threshold> thresholds = Map.of();
    private boolean acceptableOnly;
    private Set<Risk.Kind> protect = Set.of(Risk.Kind.values());
    private Set<String> avoidLinks = Set.of();
    private Set<String> avoidNodes = Set.of();
    private Set<Integer> avoidSrlgs = Set.of();
    private List<String> includeAny = List.of();
    private List<String> includeAll = List.of();
    private List<String> excludeAny = List.of();
    private int labelBudget = 500_000;

    private Builder() {}

    public Builder cost(Cost value) {
      cost = value;
      return this;
    }

    public Builder bandwidthBps(long value) {
      bandwidthBps = value;
      return this;
    }

    public Builder maxDelayNs(long value) {
      maxDelayNs = value;
      return this;
    }

    public Builder maxHops(int value) {
      maxHops = value;
      return this;
    }

    public Builder maxSegments(int value) {
      maxSegments = value;
      return this;
    }

    public Builder hopSlack(int value) {
      hopSlack = value;
      return this;
    }

    public Builder paths(int value) {
      paths = value;
      return this;
    }

    public Builder objectives(List<Objective> value) {
      objectives = value;
      return this;
    }

    public Builder thresholds(Map<Objective, Threshold> value) {
      thresholds = value;
      return this;
    }

    public Builder acceptableOnly(boolean value) {
      acceptableOnly = value;
      return this;
    }

    public Builder protect(Set<Risk.Kind> value) {
      protect = value;
      return this;
    }

    public Builder avoidLinks(Set<String> value) {
      avoidLinks = value;
      return this;
    }

    public Builder avoidNodes(Set<String> value) {
      avoidNodes = value;
      return this;
    }

    public Builder avoidSrlgs(Set<Integer> value) {
      avoidSrlgs = value;
      return this;
    }

    public Builder includeAny(List<String> value) {
      includeAny = value;
      return this;
    }

    public Builder includeAll(List<String> value) {
      includeAll = value;
      return this;
    }

    public Builder excludeAny(List<String> value) {
      excludeAny = value;
      return this;
    }

    public Builder labelBudget(int value) {
      labelBudget = value;
      return this;
    }

    /**
     * Checks the settings and makes the class.
     *
     * @throws IllegalArgumentException naming the setting at fault
     */
    public TrafficClass build() {
      require(bandwidthBps >= 0, "bandwidth must be 0 or more, not " + bandwidthBps + " bit/s");
      require(maxDelayNs >= 0, "max delay must be 0 or more, not " + maxDelayNs + " ns");
      require(maxHops >= 1, "max hops must be 1 or more, not " + maxHops);
      require(maxSegments >= 1, "max segments must be 1 or more, not " + maxSegments);
      require(hopSlack >= 0, "hop slack must be 0 or more, not " + hopSlack);
      require(
          paths >= 1 && paths <= MAX_PATHS,
          "paths must be from 1 to " + MAX_PATHS + ", not " + paths);
      require(labelBudget >= 1, "the label budget must be 1 or more, not " + labelBudget);
      require(
          !objectives.isEmpty() && Set.copyOf(objectives).size() == objectives.size(),
          "objectives must be one to three different ones, not " + objectives);
      require(
          !objectives.contains(Objective.DELAY) || thresholds.containsKey(Objective.DELAY),
          "delay as an objective needs a threshold, such as delay=20:40");
      return new TrafficClass(this);
    }

    private static void require(boolean holds, String message) {
      if (!holds) {
        throw new IllegalArgumentException(message);
      }
    }
  }
}
