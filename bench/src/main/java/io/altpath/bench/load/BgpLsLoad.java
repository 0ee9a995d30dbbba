package io.altpath.bench.load;

import com.google.common.math.Quantiles;
import io.altpath.v1.EventsRequest;
import io.altpath.v1.EventsResponse;
import io.altpath.v1.StatusRequest;
import io.altpath.v1.Topology;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Times how soon a daemon that has just started has a topology from BGP-LS, beside the time that
 * the same bytes take over loopback with no work. Run it from a built checkout.
 */
public final class BgpLsLoad {
  private static final int NODES = 3000;
  private static final int LINKS = 12_000;
  private static final int STARTS = 3;
  private static final int WITHDRAWALS = 5;
  private static final int PATIENCE_MS = 60_000;
  private static final String ROW = "%6s %9s %9s %9s %14s %9s %10s %13s%n";

  private BgpLsLoad() {}

  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    SpeakerStream speaker = new SpeakerStream(NODES, LINKS);
    byte[] dump = speaker.dump();
    System.out.printf(
        ROW,
        "MB",
        "INTAKE ms",
        "EMPTY ms",
        "TARGET",
        "WITHDRAWAL ms",
        "WORST ms",
        "RETURN ms",
        "RESIDENT MiB");
    try (Installation installation = new Installation()) {
      for (int start = 0; start < STARTS; start++) {
        try (ServerSocket listener = listen();
            ServiceProcess daemon =
                installation.startDaemon(
                    installation.write(Topology.getDefaultInstance()),
                    SpeakerStream.toml(listener.getLocalPort()));
            Socket session = listener.accept()) {
          session.setTcpNoDelay(true);
          Semaphore events = follow(daemon);
          session.getOutputStream().write(SpeakerStream.opening());
          daemon.blockingStub().status(StatusRequest.getDefaultInstance());
          double intakeMs = timeMs(session, dump, daemon, events, LINKS);
          List<Double> withdrawalsMs = new ArrayList<>();
          for (int i = 1; i <= WITHDRAWALS; i++) {
            Thread.sleep(700);
            withdrawalsMs.add(timeMs(session, speaker.withdrawal(i), daemon, events, LINKS - i));
          }
          List<Double> returnsMs = new ArrayList<>();
          for (int i = WITHDRAWALS; i >= 1; i--) {
            Thread.sleep(700);
            returnsMs.add(timeMs(session, speaker.restoration(i), daemon, events, LINKS - i + 1));
          }
          System.out.printf(
              ROW,
              "%.1f".formatted(dump.length / 1e6),
              "%.0f".formatted(intakeMs),
              "%.1f".formatted(emptyMs(dump)),
              "2 s",
              "%.0f".formatted(Quantiles.median().compute(withdrawalsMs)),
              "%.0f".formatted(Collections.max(withdrawalsMs)),
              "%.0f".formatted(Quantiles.median().compute(returnsMs)),
              "%.0f".formatted(daemon.peakResidentMib()));
        }
      }
    }
  }

  /** Returns a permit for each report of events. Polling would take the daemon's processor. */
  private static Semaphore follow(ServiceProcess daemon) {
    Semaphore events = new Semaphore(0);
    daemon
        .stub()
        .events(
            EventsRequest.newBuilder().setFollow(true).build(),
            new StreamObserver<>() {
              @Override
              public void onNext(EventsResponse part) {
                events.release();
              }

              @Override
              public void onError(Throwable stopped) {}

              @Override
              public void onCompleted() {}
            });
    return events;
  }

  /** Sends some bytes, and times the event after which the daemon shows so many links. */
  private static double timeMs(
      Socket session, byte[] bytes, ServiceProcess daemon, Semaphore events, int links)
      throws IOException, InterruptedException {
    long startNs = System.nanoTime();
    events.drainPermits();
    session.getOutputStream().write(bytes);
    long eventNs;
    do {
      if (!events.tryAcquire(PATIENCE_MS, TimeUnit.MILLISECONDS)) {
        throw new IllegalStateException("the daemon never showed " + links + " links");
      }
      events.drainPermits();
      eventNs = System.nanoTime();
    } while (daemon.blockingStub().status(StatusRequest.getDefaultInstance()).getLinks() != links);
    return (eventNs - startNs) / 1e6;
  }

  private static double emptyMs(byte[] bytes) throws IOException {
    try (ServerSocket listener = listen();
        Socket client = new Socket(listener.getInetAddress(), listener.getLocalPort());
        Socket server = listener.accept()) {
      CompletableFuture<Void> read =
          CompletableFuture.runAsync(
              () -> {
                try {
                  server.getInputStream().skipNBytes(bytes.length);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
      long startNs = System.nanoTime();
      client.getOutputStream().write(bytes);
      read.join();
      return (System.nanoTime() - startNs) / 1e6;
    }
  }

  static ServerSocket listen() throws IOException {
    ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    listener.setSoTimeout(PATIENCE_MS);
    return listener;
  }
}
