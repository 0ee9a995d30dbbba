package io.altpath.daemon.api.tls;

import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.netty.handler.ssl.SslContext;
import java.util.Set;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Lets TLS clients do what their identities allow. Calls without TLS pass, since they come only
 * from Unix sockets, which file permissions guard. Any thread may call.
 */
public final class AccessControl {
  /** Whatever is not listed takes an updater, so a new method is closed until it is added here. */
  private static final Set<String> READ_ONLY_METHODS =
      Set.of(
          "Lookup",
          "LookupStream",
          "Routes",
          "Pareto",
          "Split",
          "Impact",
          "Explain",
          "Events",
          "Reservations",
          "Watch",
          "Topology",
          "Status",
          "Peers",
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

  /**
   * Returns why a client may not make a call, or null if it may. It is asked at each message, so
   * that a stream does not outlive its client's permission.
   */
  public @Nullable Status denial(SSLSession client, MethodDescriptor<?, ?> method) {
    boolean readOnly = isReadOnly(method);
    if (readOnly ? mayRead(client) : mayUpdate(client)) {
      return null;
    }
    String missing = readOnly ? "tls.readers or tls.updaters" : "tls.updaters";
    return Status.PERMISSION_DENIED.withDescription(
        Identities.of(client) + " is not among the daemon's " + missing);
  }

  /** Returns the first of a client's identities, which is its common name if it has one. */
  public static String nameOf(SSLSession client) {
    return Identities.of(client).names().stream().findFirst().orElse("with no name");
  }

  public static boolean isReadOnly(MethodDescriptor<?, ?> method) {
    return READ_ONLY_METHODS.contains(String.valueOf(method.getBareMethodName()));
  }

  private boolean mayUpdate(SSLSession client) {
    return Identities.of(client).anyIn(loaded.settings().updaters());
  }
}
