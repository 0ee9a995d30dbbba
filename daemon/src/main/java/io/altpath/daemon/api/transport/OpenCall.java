package io.altpath.daemon.api.transport;

import io.altpath.daemon.api.tls.AccessControl;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.daemon.support.memory.Revocable;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.netty.buffer.ByteBuf;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agrona.collections.IntArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * A call whose buffers are charged to the memory account. It admits each message by its length
 * prefix, since gRPC would buffer it first, and on a fault would drop the responses still owed to
 * earlier messages. Any thread may send and close; the rest is for the call's event loop.
 *
 * @param <R> the type of its responses
 */
public final class OpenCall<R> extends SimpleForwardingServerCall<Object, R> implements Revocable {
  public static final int MAX_MESSAGE_BYTES = 4 << 20;
  static final int CHECKS_PER_TIMEOUT = 4;

  /** Requests are charged in these steps, so that a small one costs the account no second visit. */
  private static final int STEP_BYTES = 4 << 10;

  /** gRPC's and Netty's objects for a call, and the first step. */
  private static final int CALL_BYTES = 2 * STEP_BYTES;

  /** A message's prefix, and its entry in the queue of lengths. */
  private static final int MESSAGE_BYTES = 16;

  /**
   * What gRPC queues before it reports a call as not ready, with Netty's objects for each write.
   */
  private static final int SEND_QUEUE_BYTES = 128 << 10;

  private final CallAdmission admission;
  private final ClientConnection connection;
  private final Supplier<@Nullable Status> denial;
  private final boolean mayBeCompressed;
  private final boolean unaryRequest;
  private final boolean readOnly;
  private final MessageScanner scanner = new MessageScanner();

  /** The lengths of the messages that have been admitted but not yet delivered. */
  private final IntArrayQueue undelivered = new IntArrayQueue();

  private final AtomicInteger requested = new AtomicInteger();
  private final MemoryGrant inbound;
  private @Nullable Receiver receiver;
  private @Nullable Status refusal;
  private int streamId;
  private long bufferedBytes;
  private long retainedBytes;
  private long reservedBytes;
  private boolean awaitsParts;
  private boolean halfClosed;
  private boolean ending;
  private boolean terminated;
  private int quietChecks;
  private volatile long requestStartNs;

  private volatile Status completion = Status.OK;

  // Written under the lock.
  private volatile @Nullable MemoryGrant outbound;
  private volatile long unreadSinceNs;
  private volatile boolean closed;
  private volatile boolean cancelled;

  OpenCall(
      ServerCall<Object, R> call,
      CallAdmission admission,
      ClientConnection connection,
      Supplier<@Nullable Status> denial,
      boolean mayBeCompressed) {
    super(call);
    this.admission = admission;
    this.connection = connection;
    this.denial = denial;
    this.mayBeCompressed = mayBeCompressed;
    this.unaryRequest = call.getMethodDescriptor().getType().clientSendsOneMessage();
    this.readOnly = AccessControl.isReadOnly(call.getMethodDescriptor());
    this.requestStartNs = connection.lastReadNs();
    this.inbound = admission.memory.open(MemoryUse.REQUESTS, this);
  }

  /** Hands the call to its service, and returns the listener for gRPC. */
  Listener<Object> start(Function<OpenCall<R>, Receiver> service) {
    streamId = connection.add(this);
    reservedBytes = CALL_BYTES;
    inbound.force(CALL_BYTES);
    receiver = service.apply(this);
    return new Events();
  }

  /** Refuses a call that was not started. */
  Listener<Object> refuseToStart(RuntimeException cause) {
    inbound.close();
    close(admission.errors.status(cause), new Metadata());
    return new Listener<>() {};
  }

  /** Any thread may call. */
  public String clientName() {
    return connection.clientName();
  }

  /** Runs tasks on the call's event loop. */
  public Executor loop() {
    return connection.channel().eventLoop();
  }

  /**
   * Charges what the receiver keeps of its requests, in place of what it kept before, or refuses.
   *
   * @param partOfBatch whether that is useless until the client sends more
   */
  public void retain(long bytes, boolean partOfBatch) {
    retainedBytes = 0;
    if (!tryReserve(bytes)) {
      throw inbound.refusal(bufferedBytes + bytes, "this request");
    }
    retainedBytes = bytes;
    awaitsParts = partOfBatch;
  }

  /** Says that the receiver keeps nothing of its requests. */
  public void release() {
    retainedBytes = 0;
    awaitsParts = false;
    tryReserve(0);
  }

  /** Has the call end with this status when its service completes it. */
  void failOnClose(Status status) {
    completion = status;
  }

  /** Closes the call as if its client had left, so that its service stops. */
  void cancel(Status status) {
    cancelled = true;
    close(status, new Metadata());
  }

  @Override
  public void request(int messages) {
    requested.addAndGet(messages);
    super.request(messages);
  }

  @Override
  public synchronized void sendHeaders(Metadata headers) {
    if (!closed) {
      super.sendHeaders(headers);
    }
  }

  @Override
  public synchronized void sendMessage(R response) {
    // The response to a change is owed, whatever has since become of the client's permission.
    Status denied = closed || !readOnly ? null : denial.get();
    if (denied != null) {
      loop().execute(() -> abort(denied));
      cancel(denied);
    } else if (!closed) {
      super.sendMessage(response);
      if (outbound == null && !terminated && !isReady()) {
        unreadSinceNs = System.nanoTime();
        MemoryGrant unread = admission.memory.open(MemoryUse.RESPONSES, new UnreadResponses());
        outbound = unread;
        unread.force(SEND_QUEUE_BYTES + (long) ResponseMarshaller.size(response));
      }
    }
  }

  @Override
  public synchronized void close(Status status, Metadata trailers) {
    if (!closed) {
      closed = true;
      super.close(status.isOk() ? completion : status, trailers);
    }
  }

  @Override
  public boolean isCancelled() {
    return cancelled || super.isCancelled();
  }

  /** Reads the event loop's fields without a lock. A stale value only changes who is revoked. */
  @Override
  public long stalledNs() {
    if (closed || awaitsRequest()) {
      return quietNs();
    }
    return reservedBytes > CALL_BYTES ? 0 : NOT_NOW;
  }

  @Override
  public void revoke() {
    evict(admission.errors.status(MemoryAccount.revocation()));
  }

  /** The time since the latest request or batch began. Any thread may call. */
  long quietNs() {
    return Math.max(0, System.nanoTime() - requestStartNs);
  }

  /** How long responses have been waiting for the client to read. Any thread may call. */
  long unreadNs() {
    return outbound == null ? 0 : System.nanoTime() - unreadSinceNs;
  }

  /** Ends the call to make room for others. Any thread may call. */
  void evict(Status status) {
    loop()
        .execute(
            () -> {
              // A status would wait behind the responses that the client does not read.
              if (closed || outbound != null) {
                reset();
              } else {
                abort(status);
              }
            });
  }

  /** Returns how many bytes of a DATA frame gRPC may have. */
  int admit(ByteBuf data, boolean endOfStream) {
    if (!isReceiving()) {
      return 0;
    }
    quietChecks = 0;
    int admitted = scanner.scan(data, this::admitMessage);
    if (endOfStream && refusal == null && !scanner.isBetweenMessages()) {
      refuse(new BadInputException("the stream ended in the middle of a message"));
    }
    return admitted;
  }

  boolean isReceiving() {
    return refusal == null && !ending && !closed;
  }

  /** A refused message ends the call in its turn, after the messages before it. */
  void endIfRefusalIsDue() {
    if (refusal != null && undelivered.size() == (scanner.isInBody() ? 1 : 0)) {
      end(refusal);
    }
  }

  void checkForStall() {
    quietChecks = !ending && !closed && awaitsRequest() ? quietChecks + 1 : 0;
    if (quietChecks > CHECKS_PER_TIMEOUT) {
      abort(
          admission.errors.status(
              new LimitExceededException(
                  "the rest of the request did not come within limits.stall_timeout")));
    }
  }

  /** Whether the daemon is ready for the rest of a request that the client has begun. */
  private boolean awaitsRequest() {
    return !halfClosed
        && (unaryRequest || (requested.get() > 0 && (awaitsParts || !scanner.isBetweenMessages())));
  }

  private boolean admitMessage(int flags, long length) {
    if (flags > (mayBeCompressed ? 1 : 0)) {
      refuse(new BadInputException("a message has the flags " + flags + ", but no such encoding"));
    } else if (length > MAX_MESSAGE_BYTES) {
      refuse(
          new LimitExceededException(
              "a message holds at most " + MAX_MESSAGE_BYTES + " bytes, not " + length));
    } else if (!tryReserve(MESSAGE_BYTES + length)) {
      refuse(inbound.refusal(bufferedBytes + retainedBytes + length, "this request"));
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
    refusal = admission.errors.status(cause);
  }

  private boolean tryReserve(long moreBytes) {
    long bytes = CALL_BYTES + (bufferedBytes + retainedBytes + moreBytes) / STEP_BYTES * STEP_BYTES;
    if (bytes != reservedBytes && !inbound.tryResize(bytes)) {
      return false;
    }
    reservedBytes = bytes;
    return true;
  }

  private void end(Status status) {
    if (!ending && !terminated) {
      ending = true;
      receiver().end(status);
    }
  }

  private void abort(Status status) {
    if (!terminated) {
      ending = true;
      receiver().abort(status);
    }
  }

  private void reset() {
    if (!terminated) {
      connection.reset(streamId);
    }
  }

  private synchronized void releaseOutbound() {
    MemoryGrant unread = outbound;
    if (unread != null && (terminated || isReady())) {
      unread.close();
      outbound = null;
    }
  }

  private Receiver receiver() {
    return Objects.requireNonNull(receiver);
  }

  private final class UnreadResponses implements Revocable {
    @Override
    public void revoke() {
      admission.errors.countOverload();
      loop().execute(OpenCall.this::reset);
    }

    @Override
    public long stalledNs() {
      return unreadNs();
    }
  }

  private final class Events extends Listener<Object> {
    /** Takes the message's bytes, or the status of a failure to read them. */
    @Override
    public void onMessage(Object message) {
      requested.decrementAndGet();
      quietChecks = 0;
      bufferedBytes -= MESSAGE_BYTES + undelivered.pollInt();
      if (!awaitsParts) {
        requestStartNs = connection.lastReadNs();
      }
      Status refused = message instanceof Status unreadable ? unreadable : denial.get();
      if (refused != null) {
        end(refused);
      } else if (!ending) {
        try {
          receiver().onMessage((byte[]) message);
        } catch (BadInputException | LimitExceededException e) {
          end(admission.errors.status(e));
        }
      }
      endIfRefusalIsDue();
    }

    @Override
    public void onHalfClose() {
      halfClosed = true;
      // A unary request takes effect only now.
      Status denied = unaryRequest ? denial.get() : null;
      if (denied != null) {
        abort(denied);
      } else if (!ending) {
        receiver().onHalfClose();
      }
    }

    @Override
    public void onReady() {
      if (outbound != null) {
        releaseOutbound();
      }
      receiver().onReady();
    }

    @Override
    public void onCancel() {
      terminate();
      receiver().onCancel();
    }

    @Override
    public void onComplete() {
      terminate();
      receiver().onComplete();
    }

    private void terminate() {
      terminated = true;
      inbound.close();
      releaseOutbound();
      connection.remove(streamId);
      admission.remove(OpenCall.this);
    }
  }
}
