package io.altpath.daemon.api.transport;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import com.google.protobuf.WireFormat;
import io.altpath.daemon.support.input.BadInputException;
import java.io.IOException;

/**
 * Parses requests of one type, and says beforehand how much heap they will take: two bytes can
 * parse into a hundred or more. Unknown fields are dropped, so that none is ever stored.
 *
 * @param <M> the type of the requests
 */
public final class RequestParser<M extends Message> {
  /** Up to this size, an upper bound spares the reading. */
  private static final int TINY_BYTES = 48;

  private static final int MAX_HEAP_BYTES_PER_BYTE = 80;
  private static final int OBJECT_BYTES = 32;
  private static final int FIELD_BYTES = 6;
  private static final int LIST_BYTES = 96;
  private static final int STRING_BYTES = 48;
  private static final int PACKED_ELEMENT_BYTES = 8;

  private final M prototype;
  private final Parser<M> parser;

  @SuppressWarnings("unchecked") // A message's parser makes messages of its type.
  public RequestParser(M prototype) {
    this.prototype = prototype;
    this.parser = DiscardUnknownFieldsParser.wrap((Parser<M>) prototype.getParserForType());
  }

  /** Returns an upper estimate, without allocating. */
  public long heapBytes(ByteString request) {
    if (request.size() <= TINY_BYTES) {
      return MAX_HEAP_BYTES_PER_BYTE * (request.size() + 2L);
    }
    try {
      return heapBytes(request.newCodedInput(), prototype.getDescriptorForType());
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  public M parse(ByteString request) {
    try {
      return parser.parseFrom(request);
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  /** Reads a top-level field of type bool, without parsing the rest. */
  public boolean readBool(ByteString request, int fieldNumber) {
    try {
      CodedInputStream in = request.newCodedInput();
      boolean value = false;
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (WireFormat.getTagFieldNumber(tag) == fieldNumber
            && WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_VARINT) {
          value = in.readBool();
        } else {
          in.skipField(tag);
        }
      }
      return value;
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  private BadInputException malformed(IOException cause) {
    return new BadInputException(
        "not a valid " + prototype.getDescriptorForType().getFullName(), cause);
  }

  /** No type of a request holds itself, so the schema bounds the recursion. */
  private static long heapBytes(CodedInputStream in, Descriptor type) throws IOException {
    long heapBytes = OBJECT_BYTES + (long) FIELD_BYTES * type.getFieldCount();
    int lastTag = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      boolean delimited = WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED;
      if (field != null && delimited && field.getType() == FieldDescriptor.Type.MESSAGE) {
        int outer = in.pushLimit(in.readRawVarint32());
        heapBytes += heapBytes(in, field.getMessageType());
        in.popLimit(outer);
        continue;
      }
      long start = in.getTotalBytesRead();
      in.skipField(tag);
      long bytes = in.getTotalBytesRead() - start;
      if (field != null && field.isRepeated() && tag != lastTag) {
        heapBytes += LIST_BYTES;
      }
      lastTag = tag;
      if (field != null && field.isPackable()) {
        heapBytes += PACKED_ELEMENT_BYTES * (delimited ? bytes : 1);
      } else if (field != null && delimited) {
        heapBytes += STRING_BYTES + 2 * bytes;
      }
    }
    return heapBytes;
  }
}
