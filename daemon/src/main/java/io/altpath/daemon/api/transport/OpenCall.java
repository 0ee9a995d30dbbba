package io.altpath.daemon.api.transport;

import io.altpath.daemon.api.tls.AccessControl;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.memory.MemoryAccount;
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
import org.jspecify.annotations.Nullable;

/**
 * One call, between gRPC and its {@link Receiver}. It checks the client's permission at each
 * message, and ends the call on a refusal, a stall or a lack of memory without dropping the
 * responses owed to earlier messages, as gRPC would. Any thread may send and close; the rest is for
 * the event loop.
 *
 * @param <R> the type of its responses
 */
public final class OpenCall<R> extends SimpleForwardingServerCall<Object, R> implements Revocable {
  public static final int MAX_MESSAGE_BYTES = 4 << 20;
  static final int CHECKS_PER_TIMEOUT = 4;

  private final CallAdmission admission;
  private final ClientConnection connection;
  private final Supplier<@Nullable Status> denial;
  private final boolean unaryRequest;
  private final boolean readOnly;
  private final AtomicInteger requested = new AtomicInteger();
  private final RequestBuffer requests;
  private @Nullable Receiver receiver;
  private int streamId;
  private boolean halfClosed;
  private boolean ending;
  private boolean terminated;
  private int quietChecks;

  private volatile Status completion = Status.OK;

  // Written under the lock.
  private volatile @Nullable UnreadResponses unread;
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
    this.unaryRequest = call.getMethodDescriptor().getType().clientSendsOneMessage();
    this.readOnly = AccessControl.isReadOnly(call.getMethodDescriptor());
    this.requests =
        new RequestBuffer(
            admission.memory.open(MemoryUse.REQUESTS, this),
            connection,
            admission.errors,
            mayBeCompressed);
  }

  /** Hands the call to its service, and returns the listener for gRPC. */
  Listener<Object> start(Function<OpenCall<R>, Receiver> service) {
    streamId = connection.add(this);
    requests.open();
    receiver = service.apply(this);
    return new Events();
  }

  /** Refuses a call that was not started. */
  Listener<Object> refuseToStart(RuntimeException cause) {
    requests.close();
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
    requests.retain(bytes, partOfBatch);
  }

  /** Says that the receiver keeps nothing of its requests. */
  public void release() {
    requests.release();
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
      if (unread == null && !terminated && !isReady()) {
        UnreadResponses queued = new UnreadResponses(admission.memory, this::dropUnread);
        unread = queued;
        queued.charge(response);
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
    return requests.hasGrown() ? 0 : NOT_NOW;
  }

  @Override
  public void revoke() {
    evict(admission.errors.status(MemoryAccount.revocation()));
  }

  /** The time since the latest request or batch began. Any thread may call. */
  long quietNs() {
    return requests.quietNs();
  }

  /** How long responses have been waiting for the client to read. Any thread may call. */
  long unreadNs() {
    UnreadResponses queued = unread;
    return queued == null ? 0 : queued.stalledNs();
  }

  /** Ends the call to make room for others. Any thread may call. */
  void evict(Status status) {
    loop()
        .execute(
            () -> {
              // A status would wait behind the responses that the client does not read.
              if (closed || unread != null) {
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
    return requests.admit(data, endOfStream);
  }

  boolean isReceiving() {
    return !requests.hasRefused() && !ending && !closed;
  }

  /** A refused message ends the call in its turn, after the messages before it. */
  void endIfRefusalIsDue() {
    Status refusal = requests.dueRefusal();
    if (refusal != null) {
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
    return !halfClosed && (unaryRequest || (requested.get() > 0 && requests.isUnfinished()));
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

  private void dropUnread() {
    admission.errors.countOverload();
    loop().execute(this::reset);
  }

  private synchronized void releaseUnread() {
    UnreadResponses queued = unread;
    if (queued != null && (terminated || isReady())) {
      queued.close();
      unread = null;
    }
  }

  private Receiver receiver() {
    return Objects.requireNonNull(receiver);
  }

  private final class Events extends Listener<Object> {
    /** Takes the message's bytes, or the status of a failure to read them. */
    @Override
    public void onMessage(Object message) {
      requested.decrementAndGet();
      quietChecks = 0;
      requests.onDelivered();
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
      if (unread != null) {
        releaseUnread();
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
      requests.close();
      releaseUnread();
      connection.remove(streamId);
      admission.remove(OpenCall.this);
    }
  }
}
