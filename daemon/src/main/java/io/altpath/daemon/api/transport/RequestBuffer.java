package io.altpath.daemon.api.transport;

import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.grpc.Status;
import io.netty.buffer.ByteBuf;
import org.agrona.collections.IntArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The memory that one call's requests take, from the length prefix of each until its receiver lets
 * go of it. A message is admitted by that prefix, since gRPC would buffer it first. For the call's
 * event loop.
 */
final class RequestBuffer implements AutoCloseable {
  /** Requests are charged in these steps, so that a small one costs the account no second visit. */
  private static final int STEP_BYTES = 4 << 10;

  /** gRPC's and Netty's objects for a call, and the first step. */
  private static final int CALL_BYTES = 2 * STEP_BYTES;

  /** A message's prefix, and its entry in the queue of lengths. */
  private static final int MESSAGE_BYTES = 16;

  private final MemoryGrant grant;
  private final ClientConnection connection;
  private final ErrorStatuses errors;
  private final boolean mayBeCompressed;
  private final MessageScanner scanner = new MessageScanner();

  /** The lengths of the messages that have been admitted but not yet delivered. */
  private final IntArrayQueue undelivered = new IntArrayQueue();

  private @Nullable Status refusal;
  private long bufferedBytes;
  private long retainedBytes;
  private long reservedBytes;
  private boolean awaitsParts;
  private volatile long requestStartNs;

  RequestBuffer(
      MemoryGrant grant,
      ClientConnection connection,
      ErrorStatuses errors,
      boolean mayBeCompressed) {
    this.grant = grant;
    this.connection = connection;
    this.errors = errors;
    this.mayBeCompressed = mayBeCompressed;
    this.requestStartNs = connection.lastReadNs();
  }

  /** Charges the call itself, whether or not there is room. */
  void open() {
    reservedBytes = CALL_BYTES;
    grant.force(CALL_BYTES);
  }

  /** Returns how many bytes of a DATA frame belong to admitted messages. */
  int admit(ByteBuf data, boolean endOfStream) {
    int admitted = scanner.scan(data, this::admitMessage);
    if (endOfStream && refusal == null && !scanner.isBetweenMessages()) {
      refuse(new BadInputException("the stream ended in the middle of a message"));
    }
    return admitted;
  }

  /** Notes that the oldest admitted message has left gRPC's buffer. */
  void onDelivered() {
    bufferedBytes -= MESSAGE_BYTES + undelivered.pollInt();
    if (!awaitsParts) {
      requestStartNs = connection.lastReadNs();
    }
  }

  /** See {@link OpenCall#retain}. */
  void retain(long bytes, boolean partOfBatch) {
    retainedBytes = 0;
    if (!tryReserve(bytes)) {
      throw grant.refusal(bufferedBytes + bytes, "this request");
    }
    retainedBytes = bytes;
    awaitsParts = partOfBatch;
  }

  void release() {
    retainedBytes = 0;
    awaitsParts = false;
    tryReserve(0);
  }

  boolean hasRefused() {
    return refusal != null;
  }

  /** Returns the status of a refused message once all before it are delivered, or else null. */
  @Nullable Status dueRefusal() {
    return undelivered.size() == (scanner.isInBody() ? 1 : 0) ? refusal : null;
  }

  /** Whether the client has begun a message or a batch, and not finished it. */
  boolean isUnfinished() {
    return awaitsParts || !scanner.isBetweenMessages();
  }

  /** Whether it holds more than any call does. */
  boolean hasGrown() {
    return reservedBytes > CALL_BYTES;
  }

  /** The time since the latest request or batch began. Any thread may call. */
  long quietNs() {
    return Math.max(0, System.nanoTime() - requestStartNs);
  }

  @Override
  public void close() {
    grant.close();
  }

  private boolean admitMessage(int flags, long length) {
    if (flags > (mayBeCompressed ? 1 : 0)) {
      refuse(new BadInputException("a message has the flags " + flags + ", but no such encoding"));
    } else if (length > OpenCall.MAX_MESSAGE_BYTES) {
      refuse(
          new LimitExceededException(
              "a message holds at most " + OpenCall.MAX_MESSAGE_BYTES + " bytes, not " + length));
    } else if (!tryReserve(MESSAGE_BYTES + length)) {
      refuse(grant.refusal(bufferedBytes + retainedBytes + length, "this request"));
    } else {
      if (undelivered.isEmpty() && !awaitsParts) {
        requestStartNs = connection.lastReadNs();
      }
      undelivered.addInt((int) length);
      bufferedBytes += MESSAGE_BYTES + length;
    }
    return refusal == null;
  }

  private void refuse(RuntimeException cause) {
    refusal = errors.status(cause);
  }

  private boolean tryReserve(long moreBytes) {
    long bytes = CALL_BYTES + (bufferedBytes + retainedBytes + moreBytes) / STEP_BYTES * STEP_BYTES;
    if (bytes != reservedBytes && !grant.tryResize(bytes)) {
      return false;
    }
    reservedBytes = bytes;
    return true;
  }
}
