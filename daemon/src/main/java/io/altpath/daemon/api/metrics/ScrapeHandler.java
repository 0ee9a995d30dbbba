package io.altpath.daemon.api.metrics;

import io.altpath.daemon.api.tls.AccessControl;
import io.altpath.daemon.support.log.Log;
import io.altpath.v1.StatusResponse;
import io.netty.buffer.ByteBufOutputStream;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers the first request of one HTTP connection, and closes it. */
final class ScrapeHandler extends SimpleChannelInboundHandler<HttpObject> {
  static final String PATH = "/metrics";

  private final Supplier<StatusResponse> status;
  private final @Nullable AccessControl access;
  private boolean answered;

  ScrapeHandler(Supplier<StatusResponse> status, @Nullable AccessControl access) {
    this.status = status;
    this.access = access;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject message)
      throws IOException {
    if (answered || !(message instanceof HttpRequest request)) {
      return;
    }
    answered = true;
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, responseStatus(context, request));
    if (response.status().equals(HttpResponseStatus.OK)) {
      response.headers().set(HttpHeaderNames.CONTENT_TYPE, PrometheusText.CONTENT_TYPE);
      PrometheusText.write(status.get(), new ByteBufOutputStream(response.content()));
    }
    HttpUtil.setContentLength(response, response.content().readableBytes());
    HttpUtil.setKeepAlive(response, false);
    context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from a close that fails.
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // A client that hangs up or fails the handshake must not be able to fill the log.
    if (!(cause instanceof IOException || cause instanceof DecoderException)) {
      Log.error("cannot serve metrics", cause);
    }
    context.close();
  }

  private HttpResponseStatus responseStatus(ChannelHandlerContext context, HttpRequest request) {
    if (access != null
        && !access.mayRead(context.pipeline().get(SslHandler.class).engine().getSession())) {
      return HttpResponseStatus.FORBIDDEN;
    } else if (request.decoderResult().isFailure()) {
      return HttpResponseStatus.BAD_REQUEST;
    } else if (!new QueryStringDecoder(request.uri()).rawPath().equals(PATH)) {
      return HttpResponseStatus.NOT_FOUND;
    }
    return request.method().equals(HttpMethod.GET)
        ? HttpResponseStatus.OK
        : HttpResponseStatus.METHOD_NOT_ALLOWED;
  }
}
