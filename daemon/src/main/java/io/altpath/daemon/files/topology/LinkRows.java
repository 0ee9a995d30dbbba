package io.altpath.daemon.files.topology;

import static io.altpath.daemon.files.topology.AttributeNames.FORWARD;
import static io.altpath.daemon.files.topology.AttributeNames.LENGTH;
import static io.altpath.daemon.files.topology.AttributeNames.REVERSE;

import com.google.common.base.CharMatcher;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.altpath.daemon.files.graph.GraphElement.Direction;
import io.altpath.daemon.files.topology.AttributeNames.DirectionColumns;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Column;
import io.altpath.daemon.support.input.Column.Heading;
import io.altpath.daemon.support.input.Headings;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.Row;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Reverse;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;

/** Makes links of the rows of a table, or of the attributes of a graph's edges. */
final class LinkRows {
  /** No link has 100 Tb/s, but 100 Mb/s in bit/s is this number. */
  private static final double MIN_IMPLAUSIBLE_MBPS = 1e8;

  private final TopologyCollector collector;
  private final Warnings warnings;
  private final Headings headings;
  private final double defaultCapacityMbps;
  private final UnusedAttributes unused = new UnusedAttributes();
  private final MetricScale metrics = new MetricScale();
  private final Map<Column, Heading> likely = new LinkedHashMap<>();
  private final BitSet directionUnstated = new BitSet();
  private int unreadDirections;

  LinkRows(TopologyCollector collector, Headings headings, ReadOptions options) {
    this.collector = collector;
    this.warnings = collector.warnings();
    this.headings = headings;
    this.defaultCapacityMbps =
        Objects.requireNonNullElse(options.capacityMbps(), LinkMessages.DEFAULT_CAPACITY_MBPS);
  }

  UnusedAttributes unused() {
    return unused;
  }

  /**
   * Adds a link, and returns its index, or -1 if it runs neither way.
   *
   * @param byFile the way that it runs unless the row says otherwise
   */
  int add(String from, String to, Row row, Direction byFile) {
    Link.Builder link =
        Link.newBuilder().setId(row.text(AttributeNames.ID)).setFrom(from).setTo(to);
    if (collector.isCountOnly()) {
      return collector.add(row.line(), link.build());
    }
    row.removeUnknownUnit(unused::add);
    row.removeDoubtful(unused::add);
    boolean noForward = isAbsent(row, FORWARD);
    boolean noReverse = isAbsent(row, REVERSE);
    if (noForward && noReverse) {
      warnings.count("link", "dropped: negative in both directions");
      return -1;
    }
    Direction stated = statedDirection(row);
    row.headings().stream()
        .filter(each -> !each.isCertain())
        .forEach(each -> likely.putIfAbsent(each.column(), each));
    Direction direction = stated == Direction.UNSTATED ? byFile : stated;
    if (noForward || noReverse) {
      direction = noForward ? Direction.BACKWARD : Direction.FORWARD;
      keepOneDirection(row, noForward);
      warnings.count("link", "taken as one-way, since the other direction is negative");
    } else if (isOneWay(direction) && !row.has(AttributeNames.ONE_WAY) && describesReverse(row)) {
      direction = Direction.BOTH;
      warnings.count("link", "taken as two-way, though directed, since its reverse is described");
    } else if (stated == Direction.UNSTATED && isOneWay(byFile)) {
      warnings.count("link", "taken as one-way, since the graph is directed");
    }
    if (direction == Direction.BACKWARD) {
      link.setFrom(to).setTo(from);
    }
    readAttributes(link.setOneWay(isOneWay(direction)), row);
    int index = collector.add(row.line(), link.build());
    directionUnstated.set(
        index,
        direction == Direction.UNSTATED || (direction == Direction.BOTH && isOneWay(byFile)));
    return index;
  }

  /** Does what needs all the links. */
  void finish() {
    metrics.applyTo(collector);
    if (!likely.isEmpty()) {
      warnings.add(
          likely.values().stream()
              .map(each -> SafeText.quote(each.text()) + " as " + each.column().name())
              .collect(Collectors.joining(", ", "read ", "")));
    }
    // A column "Type" is of directions only if some of its cells are.
    for (int i = 0; likely.containsKey(AttributeNames.DIRECTION) && i < unreadDirections; i++) {
      warnings.count("link", "with a direction that is not understood, and is ignored");
    }
    unused.report(headings, collector.links(), warnings);
    warnOfBothDirectionsListed();
  }

  private static boolean isOneWay(Direction direction) {
    return direction == Direction.FORWARD || direction == Direction.BACKWARD;
  }

  /**
   * pgRouting gives both directions a cost or a capacity, and a negative one to what is not there.
   */
  private static boolean isAbsent(Row row, DirectionColumns way) {
    boolean byCost = row.has(FORWARD.metric) && row.has(REVERSE.metric);
    boolean byCapacity = row.has(FORWARD.capacity) && row.has(REVERSE.capacity);
    return (byCost && isNegative(row, way.metric)) || (byCapacity && isNegative(row, way.capacity));
  }

  private static boolean describesReverse(Row row) {
    return row.has(AttributeNames.STANDALONE) || REVERSE.all().stream().anyMatch(row::has);
  }

  private static boolean isNegative(Row row, Column column) {
    String text = row.text(column);
    return text.startsWith("-")
        && Quantity.isNumber(text)
        && CharMatcher.inRange('1', '9').matchesAnyOf(text);
  }

  private static void keepOneDirection(Row row, boolean reverse) {
    if (reverse) {
      List.of(FORWARD.addresses, FORWARD.label, FORWARD.sid).forEach(row::remove);
      for (int i = 0; i < REVERSE.all().size(); i++) {
        row.move(REVERSE.all().get(i), FORWARD.all().get(i));
      }
    }
    REVERSE.all().forEach(row::remove);
    row.remove(AttributeNames.STANDALONE);
  }

  private Direction statedDirection(Row row) {
    Direction direction = Direction.UNSTATED;
    for (Column column : List.of(AttributeNames.DIRECTION, AttributeNames.TWO_WAY)) {
      Heading heading = row.heading(column);
      if (heading != null) {
        Direction meant = direction(row.text(column), column == AttributeNames.TWO_WAY);
        if (meant == Direction.UNSTATED) {
          unused.add(heading.text(), row.text(column));
          row.remove(column);
          unreadDirections++;
        } else {
          direction = meant;
        }
      }
    }
    if (row.has(AttributeNames.ONE_WAY)) {
      return row.bool(AttributeNames.ONE_WAY) ? Direction.FORWARD : Direction.BOTH;
    }
    return direction;
  }

  private static Direction direction(String text, boolean asksTwoWay) {
    return switch (CharMatcher.anyOf(" _")
        .or(CharMatcher.is('-'))
        .removeFrom(text)
        .toLowerCase(Locale.ROOT)) {
      case "directed", "oneway", "unidirectional", "simplex", "forward", ">", "→" ->
          Direction.FORWARD;
      case "reverse", "backward", "<", "←" -> Direction.BACKWARD;
      case "undirected", "mutual", "twoway", "bidirectional", "duplex", "both", "<>", "↔" ->
          Direction.BOTH;
      case "true", "yes", "y", "t", "1" -> asksTwoWay ? Direction.BOTH : Direction.UNSTATED;
      case "false", "no", "n", "f", "0" -> asksTwoWay ? Direction.FORWARD : Direction.UNSTATED;
      default -> Direction.UNSTATED;
    };
  }

  private void readAttributes(Link.Builder link, Row row) {
    link.addAllSrlgs(row.unsignedItems(AttributeNames.SRLGS))
        .addAllGroups(row.items(FORWARD.groups))
        .setDown(row.bool(FORWARD.down) || isDown(row.text(AttributeNames.STATUS)))
        .addAllAddresses(row.items(FORWARD.addresses))
        .setSrv6Sid(row.text(FORWARD.sid));
    row.ifNumber(FORWARD.capacity, link::setCapacityMbps);
    double capacity = link.hasCapacityMbps() ? link.getCapacityMbps() : defaultCapacityMbps;
    if (capacity >= MIN_IMPLAUSIBLE_MBPS && row.lacksUnit(FORWARD.capacity)) {
      warnings.count(
          "link", "of 100 Tb/s or more; if the file holds bit/s, give --column capacity_bps=NAME");
    }
    readAvailable(row, FORWARD, capacity, link::setAvailableMbps);
    row.ifNumber(FORWARD.delay, link::setDelayMs);
    row.ifUnsigned(FORWARD.label, link::setLabel);
    if (!link.hasDelayMs() && row.has(LENGTH)) {
      link.setDelayMs(LinkDefaults.delayMs(row.number(LENGTH)));
      warnings.count(
          "link",
          row.lacksUnit(LENGTH)
              ? "with no delay: taken from the length, as km (--column length_m=NAME for metres), at 200 km a ms"
              : "with no delay: taken from the length, at 200 km a ms");
    }
    Reverse reverse = reverse(row, capacity);
    if (!reverse.equals(Reverse.getDefaultInstance())) {
      link.setReverse(reverse);
    }
    readMetrics(row);
  }

  private Reverse reverse(Row row, double forwardCapacity) {
    Reverse.Builder back =
        Reverse.newBuilder()
            .setStandalone(row.bool(AttributeNames.STANDALONE))
            .addAllGroups(row.items(REVERSE.groups))
            .addAllAddresses(row.items(REVERSE.addresses))
            .setSrv6Sid(row.text(REVERSE.sid));
    row.ifNumber(REVERSE.capacity, back::setCapacityMbps);
    double inherited = back.getStandalone() ? LinkMessages.DEFAULT_CAPACITY_MBPS : forwardCapacity;
    readAvailable(
        row,
        REVERSE,
        back.hasCapacityMbps() ? back.getCapacityMbps() : inherited,
        back::setAvailableMbps);
    row.ifNumber(REVERSE.delay, back::setDelayMs);
    row.ifUnsigned(REVERSE.label, back::setLabel);
    return (row.has(REVERSE.down) ? back.setDown(row.bool(REVERSE.down)) : back).build();
  }

  private void readAvailable(
      Row row, DirectionColumns way, double capacity, DoubleConsumer setter) {
    if (row.isPercent(way.available)) {
      setter.accept(capacity * row.percent(way.available) / 100);
      warnings.count("link", "with the available bandwidth in percent: taken of the capacity");
      return;
    }
    row.ifNumber(way.available, setter);
    Heading ofCapacity = row.heading(way.capacity);
    if (ofCapacity != null
        && ofCapacity.unit().matches("(?i)[^m].*")
        && row.lacksUnit(way.available)) {
      warnings.count(
          "link", "with no unit for the available bandwidth: taken as Mb/s, unlike the capacity");
    }
  }

  /** A weight gives way to a metric whose heading is certain. */
  private void readMetrics(Row row) {
    Heading metric = row.heading(FORWARD.metric);
    Heading weight = row.heading(AttributeNames.WEIGHT);
    boolean byWeight =
        weight != null
            && !headings.isChosen(FORWARD.metric)
            && (metric == null || !metric.isCertain());
    Heading loser = byWeight ? metric : weight;
    if (loser != null) {
      unused.add(loser.text(), "");
      likely.remove(loser.column());
    }
    metrics.add(
        new MetricScale.Metrics(
            metric(row, byWeight ? AttributeNames.WEIGHT : FORWARD.metric),
            metric(row, FORWARD.igpMetric),
            metric(row, REVERSE.metric),
            metric(row, REVERSE.igpMetric)));
  }

  private static double metric(Row row, Column column) {
    Heading heading = row.heading(column);
    return heading == null
        ? Double.NaN
        : Quantity.requireWithin(
            SafeText.escape(heading.text()), row.number(column), 0, MetricScale.MAX_METRIC);
  }

  private boolean isDown(String status) {
    return switch (status.toLowerCase(Locale.ROOT)) {
      case "",
          "up",
          "active",
          "enabled",
          "connected",
          "ok",
          "online",
          "operational",
          "in service" ->
          false;
      case "down", "inactive", "disabled", "failed", "offline" -> true;
      case "planned", "provisioning", "deprovisioning", "decommissioning", "decommissioned" -> {
        warnings.count("link", "taken as down, being planned or withdrawn");
        yield true;
      }
      default ->
          throw new BadInputException("status: " + SafeText.quote(status) + " is not up or down");
    };
  }

  /**
   * A file that lists each direction would otherwise give every link a backup that is not there.
   */
  private void warnOfBothDirectionsListed() {
    Multiset<List<String>> unmatched = HashMultiset.create();
    for (int index : directionUnstated.stream().toArray()) {
      Link link = collector.links().get(index);
      if (unmatched.remove(List.of(link.getTo(), link.getFrom()))) {
        warnings.count(
            "link",
            "listed again the other way round, and kept as parallel; if each entry is one direction, add one_way");
      } else if (!link.getFrom().equals(link.getTo())) {
        unmatched.add(List.of(link.getFrom(), link.getTo()));
      }
    }
  }
}
