package io.altpath.daemon.linkstate.journal;

import com.google.common.collect.Lists;
import com.google.protobuf.InvalidProtocolBufferException;
import io.altpath.daemon.linkstate.Layers;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.journal.JournalReader.Frame;
import io.altpath.daemon.model.commands.BookingChange;
import io.altpath.daemon.model.commands.Command;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.model.reservations.ReservationRecord;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.UpdateRequest;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rebuilds link state from a file, as far as the file is sound. */
final class JournalReplay {
  /** Commands are applied together, so that they share one rebuild of the network. */
  private static final int BYTES_AT_ONCE = 256 * 1024;

  /**
   * What a file held.
   *
   * @param state absent if not even the snapshot was sound
   * @param basis the fingerprint of the topology file that it grew from
   * @param skipped how many records were of a kind that this release does not know
   * @param fault why the rest could not be used, in words that follow the file's name
   */
  record Result(
      @Nullable LinkState state,
      int version,
      long basis,
      long tornBytes,
      int skipped,
      @Nullable String fault,
      Map<String, ReservationRecord> reservations) {}

  private record Stored(long offset, Command command) {}

  private final Layers snapshot =
      new Layers(
          new ArrayList<>(),
          new ArrayList<>(),
          new LinkedHashMap<>(),
          new LinkedHashMap<>(),
          new LinkedHashMap<>());
  private final Map<String, Long> sequences = new LinkedHashMap<>();
  private final Map<String, ReservationRecord> reservations = new HashMap<>();
  private final List<Stored> waiting = new ArrayList<>();
  private @Nullable LinkState state;
  private long basis;
  private int skipped;
  private int version;

  private JournalReplay() {}

  static Result of(Path file) {
    JournalReplay replay = new JournalReplay();
    long tornBytes = 0;
    String fault = null;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      tornBytes = Files.size(file) - replay.read(new JournalReader(in));
    } catch (UnusableJournalException e) {
      fault = e.getMessage();
    } catch (IOException e) {
      fault = "cannot be read: " + Disk.reason(e);
    }
    return new Result(
        replay.migrated(),
        replay.version,
        replay.basis,
        tornBytes,
        replay.skipped,
        fault,
        replay.reservations);
  }

  /** Version 1 wrote a feed's batches as the API's, so nothing in it has a known owner. */
  private @Nullable LinkState migrated() {
    return state == null || version > 1
        ? state
        : LinkState.of(Layers.of(state.topology()), state.generation(), state.sequences());
  }

  /** Returns where the sound frames end. */
  private long read(JournalReader frames) throws IOException {
    version = frames.version();
    try {
      for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
        take(frame);
      }
    } catch (IOException damage) {
      applyWaiting();
      throw damage;
    }
    applyWaiting();
    if (state == null) {
      // A file gets its name only once its snapshot is on disk, so no crash explains this.
      throw UnusableJournalException.corrupt(frames.offset(), "its snapshot is incomplete");
    }
    return frames.offset();
  }

  private void take(Frame frame) throws UnusableJournalException {
    RecordKind kind = RecordKind.of(frame.kind());
    if (kind == null) {
      skipped++;
      return;
    }
    try {
      switch (kind) {
        case UPDATE, FEED_UPDATE, DRAIN_CHANGE, BOOKING_CHANGE -> addCommand(kind, frame);
        case PART, WITHDRAWN -> addPart(kind, frame);
        case DRAINS ->
            JournalRecords.toDrainChange(frame.payload())
                .begun()
                .forEach(drain -> snapshot.drains().put(drain.subject(), drain));
        case RESERVATIONS -> JournalRecords.toBookingChange(frame.payload()).applyTo(reservations);
        case SEAL -> seal(frame);
      }
    } catch (InvalidProtocolBufferException e) {
      throw UnusableJournalException.corrupt(frame.offset(), "a message is malformed");
    } catch (BadInputException | IllegalArgumentException e) {
      throw refused(frame.offset(), e);
    }
  }

  private void addCommand(RecordKind kind, Frame frame)
      throws InvalidProtocolBufferException, UnusableJournalException {
    Command command = JournalRecords.toCommand(kind, frame.payload());
    waiting.add(new Stored(frame.offset(), command));
    if (frame.offset() - waiting.get(0).offset > BYTES_AT_ONCE) {
      applyWaiting();
    }
  }

  private void addPart(RecordKind kind, Frame frame)
      throws InvalidProtocolBufferException, UnusableJournalException {
    requireUnsealed(frame);
    Update part = UpdateMessages.toUpdate(UpdateRequest.parseFrom(frame.payload()));
    if (kind == RecordKind.WITHDRAWN) {
      snapshot.withdrawnNodes().putAll(JournalRecords.nodesOf(part));
      snapshot.withdrawnLinks().putAll(JournalRecords.linksOf(part));
    } else {
      snapshot.nodes().addAll(JournalRecords.nodesOf(part).values());
      snapshot.links().addAll(JournalRecords.linksOf(part).values());
    }
    if (part.sequence() != 0) {
      sequences.put(part.origin(), part.sequence());
    }
  }

  private void seal(Frame frame) throws UnusableJournalException {
    requireUnsealed(frame);
    if (frame.payload().length != JournalFormat.SEAL_BYTES) {
      throw UnusableJournalException.corrupt(frame.offset(), "a seal is malformed");
    }
    ByteBuffer numbers = ByteBuffer.wrap(frame.payload());
    state = LinkState.of(snapshot, numbers.getLong(), sequences);
    basis = numbers.getLong();
    snapshot.nodes().clear();
    snapshot.links().clear();
  }

  private void requireUnsealed(Frame frame) throws UnusableJournalException {
    if (state != null) {
      throw UnusableJournalException.corrupt(frame.offset(), "its snapshot goes on after the seal");
    }
  }

  private void applyWaiting() throws UnusableJournalException {
    if (state != null && !waiting.isEmpty()) {
      List<Stored> due = List.copyOf(waiting);
      waiting.clear();
      apply(state, due);
    }
  }

  /** Where a command is refused, halves the list until all before that one are applied. */
  private LinkState apply(LinkState before, List<Stored> due) throws UnusableJournalException {
    try {
      state = before.after(Lists.transform(due, Stored::command));
      for (Stored each : due) {
        if (each.command instanceof BookingChange change) {
          change.applyTo(reservations);
        }
      }
      return state;
    } catch (BadInputException | IllegalArgumentException e) {
      if (due.size() == 1) {
        throw refused(due.get(0).offset, e);
      }
      int half = due.size() / 2;
      return apply(apply(before, due.subList(0, half)), due.subList(half, due.size()));
    }
  }

  private UnusableJournalException refused(long offset, RuntimeException refusal) {
    return skipped == 0
        ? UnusableJournalException.corrupt(offset, "a record is refused: " + refusal.getMessage())
        : new UnusableJournalException(
            "needs a later release from byte " + offset + " on: " + refusal.getMessage());
  }
}
