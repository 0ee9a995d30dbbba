package io.altpath.daemon.api.transport;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Estimates a message's heap from its bytes: two of them can parse into a hundred or more. */
public final class MessageHeapEstimate {
  /** What the messages that wait may take together, and so the most for one. */
  public static final long BUDGET_BYTES = Runtime.getRuntime().maxMemory() / 4;

  private static final int SMALL_BYTES = 1024;
  private static final int MESSAGE_BYTES = 128;
  private static final int STRING_BYTES = 48;
  private static final int PACKED_ELEMENT_BYTES = 8;
  private static final int UNKNOWN_FIELD_BYTES = 256;

  private MessageHeapEstimate() {}

  public static long of(Message message) {
    if (message.getSerializedSize() <= SMALL_BYTES) {
      return MESSAGE_BYTES + (long) STRING_BYTES * message.getSerializedSize();
    }
    try {
      return of(message.toByteString().newCodedInput(), message.getDescriptorForType());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** No type of the schema holds itself, so the schema bounds the recursion. */
  public static long of(CodedInputStream in, Descriptor type) throws IOException {
    long heapBytes = MESSAGE_BYTES;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      int wireType = WireFormat.getTagWireType(tag);
      boolean delimited = wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED;
      if (field != null && delimited && field.getType() == FieldDescriptor.Type.MESSAGE) {
        int outer = in.pushLimit(in.readRawVarint32());
        heapBytes += of(in, field.getMessageType());
        in.popLimit(outer);
        continue;
      }
      long start = in.getTotalBytesRead();
      in.skipField(tag);
      long bytes = in.getTotalBytesRead() - start;
      if (field != null && wireType == field.getLiteType().getWireType()) {
        heapBytes +=
            delimited ? STRING_BYTES + 2 * bytes : field.isRepeated() ? PACKED_ELEMENT_BYTES : 0;
      } else if (field != null && delimited && field.isPackable()) {
        heapBytes += PACKED_ELEMENT_BYTES * bytes;
      } else {
        boolean group = wireType == WireFormat.WIRETYPE_START_GROUP;
        heapBytes += group ? UNKNOWN_FIELD_BYTES * bytes : UNKNOWN_FIELD_BYTES + bytes;
      }
    }
    return heapBytes;
  }
}
