package io.altpath.daemon.wire.pcep;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;

/** Builds one message, and fills in the lengths of its objects and TLVs. */
final class PcepWriter {
  private final ByteBuf bytes = Unpooled.buffer(128);
  private int objectStart = -1;

  PcepWriter(int messageType) {
    bytes.writeByte(PcepDecoder.VERSION << 5).writeByte(messageType).writeShort(0);
  }

  /** Starts an object of type 1. */
  PcepWriter object(ObjectClass objectClass, boolean required) {
    endObject();
    objectStart = bytes.writerIndex();
    bytes.writeByte(objectClass.code).writeByte(0x10 | (required ? PcepObject.P_FLAG : 0));
    bytes.writeShort(0);
    return this;
  }

  PcepWriter object(ObjectClass objectClass) {
    return object(objectClass, false);
  }

  PcepWriter words(int... words) {
    for (int word : words) {
      bytes.writeInt(word);
    }
    return this;
  }

  /** Adds one word, given as its four bytes. */
  PcepWriter octets(int first, int second, int third, int fourth) {
    bytes.writeByte(first).writeByte(second).writeByte(third).writeByte(fourth);
    return this;
  }

  PcepWriter tlv(int type, int... words) {
    bytes.writeShort(type).writeShort(4 * words.length);
    return words(words);
  }

  ByteBuf finish() {
    endObject();
    return bytes.setShort(2, bytes.writerIndex());
  }

  private void endObject() {
    if (objectStart >= 0) {
      bytes.setShort(objectStart + 2, bytes.writerIndex() - objectStart);
    }
  }
}
