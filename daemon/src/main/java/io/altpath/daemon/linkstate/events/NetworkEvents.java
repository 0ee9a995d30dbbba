package io.altpath.daemon.linkstate.events;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.altpath.daemon.model.Drain;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.commands.CarrierChange;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.support.input.Quantity;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Tells the history what each command has done to the links and nodes. Conductor only. */
public final class NetworkEvents {
  /** Past this many, the rest of a command's events are only counted. */
  private static final int MAX_EACH_COMMAND = 1000;

  private record News(EventKind kind, ElementId subject, String predicate) {
    boolean isFailure() {
      return kind == EventKind.LINK_DOWN || kind == EventKind.NODE_DOWN;
    }
  }

  private final EventHistory history;
  private final ToLongFunction<ElementId> holdDownLeftNs;

  public NetworkEvents(EventHistory history, ToLongFunction<ElementId> holdDownLeftNs) {
    this.history = history;
    this.holdDownLeftNs = holdDownLeftNs;
  }

  /** Whether a link or node has failed or gone. */
  public static boolean hasFailure(Changes changes) {
    return news(changes).stream().anyMatch(News::isFailure);
  }

  /**
   * Records what a command has done.
   *
   * @param first whether the network was empty before
   * @param sender as it names itself
   */
  public void record(
      Command command, Changes changes, boolean first, long generation, String sender) {
    String cause = cause(command, sender);
    if (command instanceof DrainChange drains) {
      recordDrains(drains, generation, cause);
      return;
    }
    if (first && !changes.nodes().isEmpty()) {
      String message =
          "the network has %d nodes and %d links"
              .formatted(changes.nodes().size(), changes.links().size());
      history.record(generation, EventKind.TOPOLOGY, "", cause, message);
      return;
    }
    List<News> all = news(changes);
    all.sort(Comparator.comparing(news -> !news.isFailure()));
    for (News news : Iterables.limit(all, MAX_EACH_COMMAND)) {
      history.record(
          generation,
          news.kind,
          news.subject.id(),
          cause,
          news.subject + " " + news.predicate + holdDown(news));
    }
    if (all.size() > MAX_EACH_COMMAND) {
      String message =
          (all.size() - MAX_EACH_COMMAND) + " more links and nodes changed at the same time";
      history.record(generation, EventKind.TOPOLOGY, "", cause, message);
    }
  }

  private void recordDrains(DrainChange change, long generation, String cause) {
    for (ElementId subject : change.ended()) {
      history.record(
          generation, EventKind.UNDRAIN, subject.id(), cause, subject + " is no longer drained");
    }
    for (Drain drain : change.begun()) {
      String message = drain.subject() + " " + drain.describe();
      history.record(generation, EventKind.DRAIN, drain.subject().id(), cause, message);
    }
  }

  public void recordSettled(Collection<ElementId> settled, long generation) {
    for (ElementId subject : settled) {
      EventKind kind = subject.isLink() ? EventKind.LINK_SETTLED : EventKind.NODE_SETTLED;
      history.record(
          generation, kind, subject.id(), "hold-down", subject + " has sat out its hold-down");
    }
  }

  private static String cause(Command command, String sender) {
    if (command instanceof Update update && !update.origin().isEmpty()) {
      return sender + ", origin " + update.origin();
    }
    return command instanceof FeedUpdate update
        ? update.feed()
        : command instanceof CarrierChange ? "carrier" : sender;
  }

  private static List<News> news(Changes changes) {
    List<News> all = new ArrayList<>();
    changes.nodes().forEach(change -> addNode(change.before(), change.after(), all));
    changes.links().forEach(change -> addLink(change.before(), change.after(), all));
    return all;
  }

  private String holdDown(News news) {
    long leftNs =
        news.kind == EventKind.LINK_UP || news.kind == EventKind.NODE_UP
            ? holdDownLeftNs.applyAsLong(news.subject)
            : 0;
    return leftNs <= 0
        ? ""
        : ", and held down for " + Quantity.format(Math.round(leftNs / 1e8) / 10.0) + " s";
  }

  private static void addNode(
      @Nullable NodeRecord before, @Nullable NodeRecord after, List<News> all) {
    ElementId node = ElementId.node(Objects.requireNonNullElse(before, after).id());
    if (after == null) {
      all.add(new News(EventKind.NODE_DOWN, node, "is gone"));
    } else if (after.down() && (before == null || !before.down())) {
      all.add(new News(EventKind.NODE_DOWN, node, "is down"));
    } else if (!after.down() && (before == null || before.down())) {
      all.add(new News(EventKind.NODE_UP, node, before == null ? "has appeared" : "is up"));
    }
    if (before != null && after != null && before.overloaded() != after.overloaded()) {
      all.add(
          new News(
              EventKind.NODE_OVERLOAD,
              node,
              after.overloaded() ? "is overloaded" : "is no longer overloaded"));
    }
  }

  private static void addLink(
      @Nullable LinkRecord before, @Nullable LinkRecord after, List<News> all) {
    ElementId link = ElementId.link(Objects.requireNonNullElse(before, after).id());
    if (after == null) {
      all.add(new News(EventKind.LINK_DOWN, link, "is gone"));
      return;
    }
    Set<String> were = before == null ? Set.of() : usableFrom(before);
    Set<String> are = usableFrom(after);
    if (!are.containsAll(were) || (before == null && are.isEmpty())) {
      all.add(
          new News(
              EventKind.LINK_DOWN, link, "is down" + oneWay(Sets.difference(were, are), after)));
    }
    if (!were.containsAll(are)) {
      all.add(
          new News(
              EventKind.LINK_UP,
              link,
              (before == null ? "has appeared" : "is up")
                  + oneWay(Sets.difference(are, were), after)));
    }
  }

  /** Returns the nodes that a direction which is up leaves. */
  private static Set<String> usableFrom(LinkRecord link) {
    boolean back = link.back() != null && !link.back().down();
    return link.forward().down()
        ? back ? Set.of(link.to()) : Set.of()
        : back ? Set.of(link.from(), link.to()) : Set.of(link.from());
  }

  private static String oneWay(Set<String> tails, LinkRecord link) {
    return tails.size() == 1 && link.back() != null ? " from " + tails.iterator().next() : "";
  }
}
