package io.altpath.daemon.linkstate.journal;

import com.google.protobuf.InvalidProtocolBufferException;
import io.altpath.daemon.linkstate.LinkState;
import io.altpath.daemon.linkstate.journal.JournalReader.Frame;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.Topology;
import io.altpath.v1.UpdateRequest;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rebuilds link state from a file, as far as the file is sound. */
final class JournalReplay {
  /** Batches are applied together, so that they share one rebuild of the network. */
  private static final int BYTES_AT_ONCE = 256 * 1024;

  /**
   * What a file held.
   *
   * @param state absent if not even the snapshot was sound
   * @param basis the fingerprint of the topology file that it grew from
   * @param fault why the rest could not be used, in words that follow the file's name
   */
  record Result(@Nullable LinkState state, long basis, long tornBytes, @Nullable String fault) {}

  private final Topology.Builder snapshot = Topology.newBuilder();
  private final Map<String, Long> sequences = new LinkedHashMap<>();
  private final List<Frame> waiting = new ArrayList<>();
  private @Nullable LinkState state;
  private long basis;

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
    return new Result(replay.state, replay.basis, tornBytes, fault);
  }

  /** Returns where the sound frames end. */
  private long read(JournalReader frames) throws IOException {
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
    if (frame.kind() == JournalFormat.BATCH) {
      waiting.add(frame);
      if (frame.offset() - waiting.get(0).offset() > BYTES_AT_ONCE) {
        applyWaiting();
      }
    } else if (frame.kind() == JournalFormat.PART && state == null) {
      addPart(message(frame));
    } else if (frame.kind() == JournalFormat.SEAL && state == null) {
      seal(frame);
    } else {
      throw UnusableJournalException.corrupt(frame.offset(), "a frame is of an unexpected kind");
    }
  }

  private void addPart(UpdateRequest part) {
    snapshot.addAllNodes(part.getNodesList()).addAllLinks(part.getLinksList());
    if (part.getSequence() != 0) {
      sequences.put(part.getOrigin(), part.getSequence());
    }
  }

  private void seal(Frame frame) throws UnusableJournalException {
    if (frame.payload().length != JournalFormat.SEAL_BYTES) {
      throw UnusableJournalException.corrupt(frame.offset(), "a seal is malformed");
    }
    ByteBuffer numbers = ByteBuffer.wrap(frame.payload());
    try {
      state = LinkState.of(snapshot.build(), numbers.getLong(), sequences);
      basis = numbers.getLong();
      snapshot.clear();
    } catch (BadInputException e) {
      throw UnusableJournalException.corrupt(
          frame.offset(), "its snapshot is refused: " + e.getMessage());
    }
  }

  private void applyWaiting() throws UnusableJournalException {
    if (state != null && !waiting.isEmpty()) {
      List<Frame> due = List.copyOf(waiting);
      waiting.clear();
      apply(state, due);
    }
  }

  /** Where a batch is refused, halves the list until all before that batch are applied. */
  private LinkState apply(LinkState before, List<Frame> frames) throws UnusableJournalException {
    try {
      List<UpdateRequest> batches = new ArrayList<>();
      for (Frame frame : frames) {
        batches.add(UpdateRequest.parseFrom(frame.payload()));
      }
      state = before.after(batches);
      return state;
    } catch (BadInputException | InvalidProtocolBufferException e) {
      if (frames.size() == 1) {
        throw UnusableJournalException.corrupt(
            frames.get(0).offset(), "an update is refused: " + e.getMessage());
      }
      int half = frames.size() / 2;
      return apply(apply(before, frames.subList(0, half)), frames.subList(half, frames.size()));
    }
  }

  private static UpdateRequest message(Frame frame) throws UnusableJournalException {
    try {
      return UpdateRequest.parseFrom(frame.payload());
    } catch (InvalidProtocolBufferException e) {
      throw UnusableJournalException.corrupt(frame.offset(), "a message is malformed");
    }
  }
}
