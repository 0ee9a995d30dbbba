package io.altpath.daemon.linkstate.journal;

import static io.altpath.daemon.linkstate.journal.JournalFormat.CHECKSUM_BYTES;
import static io.altpath.daemon.linkstate.journal.JournalFormat.HEADER_BYTES;
import static io.altpath.daemon.linkstate.journal.JournalFormat.HEAD_BYTES;

import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the frames of a state file, and tells a torn tail from damage. */
final class JournalReader {
  /** An intact frame, which starts at this offset in the file. */
  @SuppressWarnings("ArrayRecordComponent") // Frames are never compared.
  record Frame(long offset, byte kind, byte[] payload) {}

  private final InputStream in;
  private final int version;
  private long offset = HEADER_BYTES;

  JournalReader(InputStream in) throws IOException {
    this.in = in;
    ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER_BYTES));
    if (header.remaining() < HEADER_BYTES || header.getLong() != JournalFormat.MAGIC) {
      throw UnusableJournalException.corrupt(0, "it does not begin as a state file does");
    }
    version = header.getInt();
    if (version < JournalFormat.FIRST_VERSION || version > JournalFormat.VERSION) {
      throw new UnusableJournalException(
          "has format version %s, but this release reads up to version %s"
              .formatted(Integer.toUnsignedString(version), JournalFormat.VERSION));
    }
  }

  int version() {
    return version;
  }

  /** Where the intact frames that were read so far end. */
  long offset() {
    return offset;
  }

  /** Returns the next frame, or null at the end of the file or at a torn tail. */
  @Nullable Frame next() throws IOException {
    byte[] head = readChecked(HEAD_BYTES - CHECKSUM_BYTES);
    if (head == null) {
      return null;
    }
    int length = Ints.fromByteArray(head);
    if (length < 0) {
      throw UnusableJournalException.corrupt(offset, "a length is negative");
    }
    byte[] payload = readChecked(length);
    if (payload == null) {
      return null;
    }
    Frame frame = new Frame(offset, head[Integer.BYTES], payload);
    offset += HEAD_BYTES + (long) length + CHECKSUM_BYTES;
    return frame;
  }

  private byte @Nullable [] readChecked(int length) throws IOException {
    // This allocates only as much as the file holds, whatever the length claims.
    byte[] bytes = in.readNBytes(length);
    byte[] checksum = in.readNBytes(CHECKSUM_BYTES);
    if (checksum.length < CHECKSUM_BYTES) {
      return null;
    }
    if (Ints.fromByteArray(checksum) == JournalFormat.checksum(bytes)) {
      return bytes;
    }
    // After a power cut, a file may have grown by blocks that were never filled.
    if (checksum[CHECKSUM_BYTES - 1] == 0 && onlyZerosRemain()) {
      return null;
    }
    throw UnusableJournalException.corrupt(offset, "a checksum does not match");
  }

  private boolean onlyZerosRemain() throws IOException {
    int next;
    do {
      next = in.read();
    } while (next == 0);
    return next < 0;
  }
}
