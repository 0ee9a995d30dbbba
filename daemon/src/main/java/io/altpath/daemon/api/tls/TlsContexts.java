package io.altpath.daemon.api.tls;

import io.altpath.daemon.support.input.BadInputException;
import io.grpc.netty.GrpcSslContexts;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import javax.net.ssl.SSLException;

/** Makes TLS contexts in which each side must prove who it is. */
public final class TlsContexts {
  private TlsContexts() {}

  public static SslContext forGrpcClient(Credentials own) {
    return build(GrpcSslContexts.forClient().keyManager(own.key(), own.chain()), own);
  }

  static SslContext forGrpcServer(Credentials own) {
    return build(GrpcSslContexts.configure(server(own)), own);
  }

  static SslContext forHttpServer(Credentials own) {
    return build(server(own), own);
  }

  private static SslContextBuilder server(Credentials own) {
    return SslContextBuilder.forServer(own.key(), own.chain()).clientAuth(ClientAuth.REQUIRE);
  }

  private static SslContext build(SslContextBuilder builder, Credentials own) {
    try {
      return builder.trustManager(own.authorities()).protocols("TLSv1.3", "TLSv1.2").build();
    } catch (SSLException e) {
      throw new BadInputException("cannot use the " + own + ": " + e.getMessage(), e);
    }
  }
}
