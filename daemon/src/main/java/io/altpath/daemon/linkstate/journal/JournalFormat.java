package io.altpath.daemon.linkstate.journal;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The layout of a state file. Numbers are big-endian, and checksums are CRC-32C.
 *
 * <pre>
 * file   "ALTSTATE"  version:4  frame...
 * frame  length:4  kind:1  checksum:4  payload:length  checksum:4
 * </pre>
 *
 * <p>A frame's head has a checksum of its own, so that a damaged length is not taken for a torn
 * tail. Commands may stand between the parts of the snapshot, since updates go on while it is
 * written. They apply after it all the same.
 *
 * <p>{@link RecordKind} lists the kinds. The version rises when a release writes what an earlier
 * one must not skip or would misread. Every release reads all versions up to its own.
 */
final class JournalFormat {
  static final long MAGIC = 0x414c_5453_5441_5445L;
  static final int VERSION = 2;
  static final int FIRST_VERSION = 1;
  static final int HEADER_BYTES = 12;
  static final int HEAD_BYTES = 9;
  static final int CHECKSUM_BYTES = 4;
  static final int SEAL_BYTES = 16;

  private JournalFormat() {}

  static byte[] header() {
    return ByteBuffer.allocate(HEADER_BYTES).putLong(MAGIC).putInt(VERSION).array();
  }

  static byte[] seal(long generation, long basis) {
    return frame(
        RecordKind.SEAL.code,
        ByteBuffer.allocate(SEAL_BYTES).putLong(generation).putLong(basis).array());
  }

  static byte[] frame(byte kind, byte[] payload) {
    ByteBuffer frame = ByteBuffer.allocate(frameBytes(payload.length));
    put(frame, kind, payload);
    return frame.array();
  }

  static byte[] frames(List<JournalRecords.Entry> entries) {
    int bytes = 0;
    for (JournalRecords.Entry entry : entries) {
      bytes += frameBytes(entry.payload().getSerializedSize());
    }
    ByteBuffer frames = ByteBuffer.allocate(bytes);
    entries.forEach(entry -> put(frames, entry.kind().code, entry.payload().toByteArray()));
    return frames.array();
  }

  static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  private static int frameBytes(int payloadBytes) {
    return HEAD_BYTES + payloadBytes + CHECKSUM_BYTES;
  }

  private static void put(ByteBuffer out, byte kind, byte[] payload) {
    byte[] head =
        ByteBuffer.allocate(HEAD_BYTES - CHECKSUM_BYTES).putInt(payload.length).put(kind).array();
    out.put(head).putInt(checksum(head)).put(payload).putInt(checksum(payload));
  }
}
