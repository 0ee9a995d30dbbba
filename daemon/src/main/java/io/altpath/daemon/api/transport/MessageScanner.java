package io.altpath.daemon.api.transport;

import io.netty.buffer.ByteBuf;

/** Finds gRPC's length-prefixed messages in the bytes of one stream, without keeping any. */
final class MessageScanner {
  private static final int PREFIX_BYTES = 5;

  /** Decides on a message from its prefix, before any of its body has been buffered. */
  @FunctionalInterface
  interface Admission {
    boolean admit(int flags, long length);
  }

  private long prefix;
  private int prefixBytesSeen;
  private long bodyBytesLeft;

  /** Returns how many of the bytes come before the prefix of a message that was not admitted. */
  int scan(ByteBuf data, Admission admission) {
    int size = data.readableBytes();
    for (int at = 0; at < size; ) {
      if (bodyBytesLeft > 0) {
        int skipped = (int) Math.min(bodyBytesLeft, size - at);
        bodyBytesLeft -= skipped;
        at += skipped;
        continue;
      }
      prefix = prefix << Byte.SIZE | data.getUnsignedByte(data.readerIndex() + at++);
      if (++prefixBytesSeen == PREFIX_BYTES) {
        long length = prefix & 0xFFFF_FFFFL;
        int flags = (int) (prefix >> Integer.SIZE);
        prefix = 0;
        prefixBytesSeen = 0;
        if (!admission.admit(flags, length)) {
          return Math.max(0, at - PREFIX_BYTES);
        }
        bodyBytesLeft = length;
      }
    }
    return size;
  }

  /** Whether the last message admitted is incomplete. */
  boolean isInBody() {
    return bodyBytesLeft > 0;
  }

  boolean isBetweenMessages() {
    return bodyBytesLeft == 0 && prefixBytesSeen == 0;
  }
}
