package io.altpath.daemon.api.transport;

import com.google.protobuf.MessageLite;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor.Marshaller;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * Writes a method's responses, each a message or the bytes of one that is already encoded.
 *
 * @param <R> the type of the messages
 */
record ResponseMarshaller<R>(Marshaller<R> messages) implements Marshaller<R> {
  static int size(Object response) {
    return response instanceof byte[] bytes
        ? bytes.length
        : ((MessageLite) response).getSerializedSize();
  }

  @Override
  public InputStream stream(R response) {
    return response instanceof byte[] bytes ? new Encoded(bytes) : messages.stream(response);
  }

  @Override
  public R parse(InputStream stream) {
    return messages.parse(stream);
  }

  /** gRPC would copy any other stream through a buffer. */
  private static final class Encoded extends ByteArrayInputStream
      implements Drainable, KnownLength {
    Encoded(byte[] bytes) {
      super(bytes);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      int length = count - pos;
      target.write(buf, pos, length);
      pos = count;
      return length;
    }
  }
}
