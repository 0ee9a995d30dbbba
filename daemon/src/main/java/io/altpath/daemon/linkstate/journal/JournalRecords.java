package io.altpath.daemon.linkstate.journal;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import io.altpath.daemon.linkstate.Layers;
import io.altpath.daemon.linkstate.LinkLayers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.NodeLayers;
import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.DrainChange;
import io.altpath.daemon.model.commands.FeedUpdate;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.schema.DrainMessages;
import io.altpath.daemon.schema.ReservationMessages;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.v1.DrainResponse;
import io.altpath.v1.DrainStatus;
import io.altpath.v1.ReservationStatus;
import io.altpath.v1.ReservationsResponse;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Converts commands and layers to and from the payloads of a state file. Each is a message of the
 * API, read as {@link RecordKind} says.
 */
final class JournalRecords {
  private static final int ITEMS_PER_PART = 256;

  /** A record that has yet to be framed. */
  record Entry(RecordKind kind, MessageLite payload) {}

  private JournalRecords() {}

  static Entry of(Command command) {
    if (command instanceof Update update) {
      return new Entry(RecordKind.UPDATE, UpdateMessages.toMessage(update));
    }
    if (command instanceof FeedUpdate fed) {
      Update asBatch =
          new Update(
              fed.feed(),
              0,
              fed.overrules(),
              fed.withdrawnLinks(),
              fed.withdrawnNodes(),
              fed.nodes(),
              fed.links(),
              List.of(),
              List.of());
      return new Entry(RecordKind.FEED_UPDATE, UpdateMessages.toMessage(asBatch));
    }
    if (command instanceof BookingChange change) {
      return new Entry(RecordKind.BOOKING_CHANGE, toMessage(change.released(), change.held()));
    }
    if (command instanceof DrainChange change) {
      DrainResponse.Builder drains = DrainResponse.newBuilder();
      change.ended().forEach(subject -> drains.addDrains(DrainMessages.toMessage(subject)));
      change.begun().forEach(drain -> drains.addDrains(DrainMessages.toMessage(drain)));
      return new Entry(RecordKind.DRAIN_CHANGE, drains.build());
    }
    // Carrier and measurements are read afresh after a restart, so only the generation is kept.
    return new Entry(RecordKind.UPDATE, UpdateRequest.getDefaultInstance());
  }

  /** Returns the parts of a snapshot of the reservations, which may change meanwhile. */
  static Iterable<Entry> partsOf(Collection<ReservationRecord> reservations) {
    return Iterables.transform(
        Iterables.partition(reservations, ITEMS_PER_PART),
        part -> new Entry(RecordKind.RESERVATIONS, toMessage(List.of(), part)));
  }

  private static ReservationsResponse toMessage(
      List<String> released, List<ReservationRecord> held) {
    ReservationsResponse.Builder all = ReservationsResponse.newBuilder();
    released.forEach(id -> all.addReservations(ReservationStatus.newBuilder().setId(id)));
    held.forEach(reservation -> all.addReservations(ReservationMessages.toMessage(reservation)));
    return all.build();
  }

  static BookingChange toBookingChange(byte[] payload) throws InvalidProtocolBufferException {
    List<ReservationStatus> all = ReservationsResponse.parseFrom(payload).getReservationsList();
    return new BookingChange(
        all.stream().filter(each -> !each.hasSince()).map(ReservationStatus::getId).toList(),
        all.stream()
            .filter(ReservationStatus::hasSince)
            .map(ReservationMessages::toRecord)
            .toList(),
        Map.of());
  }

  static DrainChange toDrainChange(byte[] payload) throws InvalidProtocolBufferException {
    List<DrainStatus> all = DrainResponse.parseFrom(payload).getDrainsList();
    return new DrainChange(
        all.stream()
            .filter(drain -> !drain.hasSince())
            .map(drain -> DrainMessages.toDrain(drain).subject())
            .toList(),
        all.stream().filter(DrainStatus::hasSince).map(DrainMessages::toDrain).toList());
  }

  static Command toCommand(RecordKind kind, byte[] payload) throws InvalidProtocolBufferException {
    if (kind == RecordKind.BOOKING_CHANGE) {
      return toBookingChange(payload);
    }
    if (kind == RecordKind.DRAIN_CHANGE) {
      return toDrainChange(payload);
    }
    Update batch = UpdateMessages.toUpdate(UpdateRequest.parseFrom(payload));
    return kind == RecordKind.FEED_UPDATE
        ? new FeedUpdate(
            batch.origin(),
            batch.replace(),
            batch.removeLinks(),
            batch.removeNodes(),
            batch.nodes(),
            batch.links())
        : batch;
  }

  /** Returns the parts of a snapshot. Each is made when it is asked for. */
  static Iterable<Entry> partsOf(LinkState state) {
    Layers layers = state.layers();
    return Iterables.concat(
        parts(RecordKind.PART, layers.nodes(), NodeLayers::owner, JournalRecords::nodePart),
        parts(RecordKind.PART, layers.links(), LinkLayers::owner, JournalRecords::linkPart),
        parts(
            RecordKind.WITHDRAWN,
            layers.withdrawnNodes().values(),
            NodeLayers::owner,
            JournalRecords::nodePart),
        parts(
            RecordKind.WITHDRAWN,
            layers.withdrawnLinks().values(),
            LinkLayers::owner,
            JournalRecords::linkPart),
        Iterables.transform(state.sequences().entrySet(), JournalRecords::sequencePart),
        Iterables.transform(
            Iterables.partition(layers.drains().values(), ITEMS_PER_PART),
            drains ->
                new Entry(RecordKind.DRAINS, of(new DrainChange(List.of(), drains)).payload)));
  }

  /** Returns the nodes of a part of a snapshot by id, in their order. */
  static Map<String, NodeLayers> nodesOf(Update part) {
    Map<String, NodeLayers> nodes = new LinkedHashMap<>();
    part.nodes().forEach(node -> nodes.put(node.id(), NodeLayers.of(part.origin(), node)));
    for (Update.NodeChange change : part.nodeChanges()) {
      nodes.computeIfPresent(change.node(), (id, node) -> node.changed(change.values()));
    }
    return nodes;
  }

  /** Likewise for its links. */
  static Map<String, LinkLayers> linksOf(Update part) {
    Map<String, LinkLayers> links = new LinkedHashMap<>();
    part.links().forEach(link -> links.put(link.id(), LinkLayers.of(part.origin(), link)));
    for (Update.LinkChange change : part.linkChanges()) {
      links.computeIfPresent(
          change.link(), (id, link) -> link.changed(change.from(), change.values()));
    }
    return links;
  }

  /** Cuts a list where the owner changes, and where a part is full. */
  private static <T> Iterable<Entry> parts(
      RecordKind kind,
      Collection<T> items,
      Function<T, String> owner,
      Function<List<T>, Update> part) {
    List<List<T>> runs = new ArrayList<>();
    List<T> run = List.of();
    for (T item : items) {
      if (run.size() % ITEMS_PER_PART == 0 || !owner.apply(item).equals(owner.apply(run.get(0)))) {
        run = new ArrayList<>();
        runs.add(run);
      }
      run.add(item);
    }
    return Lists.transform(
        runs, each -> new Entry(kind, UpdateMessages.toMessage(part.apply(each))));
  }

  private static Update nodePart(List<NodeLayers> run) {
    List<NodeRecord> nodes = new ArrayList<>();
    List<Update.NodeChange> changes = new ArrayList<>();
    for (NodeLayers node : run) {
      nodes.add(node.operator().without(UpdateMessages.CHANGEABLE).over(node.advertised()));
      if (!node.operator().isEmpty()) {
        changes.add(
            new Update.NodeChange(node.id(), node.operator().only(UpdateMessages.CHANGEABLE)));
      }
    }
    return new Update(
        run.get(0).owner(), 0, false, List.of(), List.of(), nodes, List.of(), changes, List.of());
  }

  private static Update linkPart(List<LinkLayers> run) {
    List<LinkRecord> links = new ArrayList<>();
    List<Update.LinkChange> changes = new ArrayList<>();
    for (LinkLayers link : run) {
      LinkRecord advertised = link.advertised();
      links.add(
          advertised.map(
              (tail, under) -> link.operator(tail).without(UpdateMessages.CHANGEABLE).over(under)));
      for (String tail : List.of(advertised.from(), advertised.to())) {
        if (!link.operator(tail).isEmpty()) {
          changes.add(
              new Update.LinkChange(
                  link.id(), tail, link.operator(tail).only(UpdateMessages.CHANGEABLE)));
        }
      }
    }
    return new Update(
        run.get(0).owner(), 0, false, List.of(), List.of(), List.of(), links, List.of(), changes);
  }

  private static Entry sequencePart(Map.Entry<String, Long> last) {
    return new Entry(
        RecordKind.PART,
        UpdateRequest.newBuilder().setOrigin(last.getKey()).setSequence(last.getValue()).build());
  }
}
