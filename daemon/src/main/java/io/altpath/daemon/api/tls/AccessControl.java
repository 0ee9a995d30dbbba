package io.altpath.daemon.api.tls;

import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.netty.handler.ssl.SslContext;
import java.util.Set;
import javax.net.ssl.SSLSession;

/**
 * Lets TLS clients do what their identities allow. Calls without TLS pass, since they come only
 * from Unix sockets, which file permissions guard. Any thread may call.
 */
public final class AccessControl implements ServerInterceptor {
  /** Whatever is not listed takes an updater, so a new method is closed until it is added here. */
  private static final Set<String> READ_ONLY_METHODS =
      Set.of(
          "Lookup",
          "LookupStream",
          "Routes",
          "Pareto",
          "Split",
          "Impact",
          "Watch",
          "Topology",
          "Status",
          "Plan",
          // Health and reflection.
          "Check",
          "List",
          "ServerReflectionInfo");

  private record LoadedTls(TlsSettings settings, SslContext grpc, SslContext http) {
    LoadedTls(TlsSettings settings) {
      this(
          settings,
          TlsContexts.forGrpcServer(settings.credentials()),
          TlsContexts.forHttpServer(settings.credentials()));
    }
  }

  private volatile LoadedTls loaded;

  public AccessControl(TlsSettings settings) {
    loaded = new LoadedTls(settings);
  }

  /** New connections get the new certificates, and every later request the new identities. */
  public void reconfigure(TlsSettings settings) {
    loaded = new LoadedTls(settings);
  }

  /** Returns the context for gRPC listeners, which follows {@link #reconfigure}. */
  public SslContext grpcContext() {
    return new RenewableContext(() -> loaded.grpc());
  }

  /** Returns the context for one HTTP connection. */
  public SslContext httpContext() {
    return loaded.http();
  }

  public boolean mayRead(SSLSession client) {
    return mayUpdate(client) || Identities.of(client).anyIn(loaded.settings().readers());
  }

  public CertificateExpiry expiry() {
    return new CertificateExpiry(loaded.settings().credentials());
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    SSLSession client = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    if (client == null) {
      return next.startCall(call, headers);
    }
    GuardedCall<Q, R> guarded = new GuardedCall<>(call, client);
    if (!guarded.authorize()) {
      return new ServerCall.Listener<>() {};
    }
    return new SimpleForwardingServerCallListener<>(next.startCall(guarded, headers)) {
      @Override
      public void onMessage(Q request) {
        if (guarded.authorize()) {
          super.onMessage(request);
        }
      }

      @Override
      public void onHalfClose() {
        if (guarded.authorize()) {
          super.onHalfClose();
        }
      }

      @Override
      public void onComplete() {
        // To the service, a call that was denied midway is a cancelled one.
        if (guarded.isCancelled()) {
          super.onCancel();
        } else {
          super.onComplete();
        }
      }
    };
  }

  static boolean isReadOnly(MethodDescriptor<?, ?> method) {
    return READ_ONLY_METHODS.contains(String.valueOf(method.getBareMethodName()));
  }

  private boolean mayUpdate(SSLSession client) {
    return Identities.of(client).anyIn(loaded.settings().updaters());
  }

  /** Checks at each message, so that a stream does not outlive its client's permission. */
  private final class GuardedCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
    private final SSLSession client;
    private final boolean readOnly;
    private boolean closed;
    private boolean denied;

    GuardedCall(ServerCall<Q, R> call, SSLSession client) {
      super(call);
      this.client = client;
      this.readOnly = isReadOnly(call.getMethodDescriptor());
    }

    synchronized boolean authorize() {
      if (!closed && !(readOnly ? mayRead(client) : mayUpdate(client))) {
        denied = true;
        String missing = readOnly ? "tls.readers or tls.updaters" : "tls.updaters";
        close(
            Status.PERMISSION_DENIED.withDescription(
                Identities.of(client) + " is not among the daemon's " + missing),
            new Metadata());
      }
      return !denied;
    }

    @Override
    public synchronized void sendHeaders(Metadata headers) {
      if (authorize()) {
        super.sendHeaders(headers);
      }
    }

    @Override
    public synchronized void sendMessage(R response) {
      if (authorize()) {
        super.sendMessage(response);
      }
    }

    @Override
    public synchronized void close(Status status, Metadata trailers) {
      if (!closed) {
        closed = true;
        super.close(status, trailers);
      }
    }

    @Override
    public synchronized boolean isCancelled() {
      return denied || super.isCancelled();
    }
  }
}
