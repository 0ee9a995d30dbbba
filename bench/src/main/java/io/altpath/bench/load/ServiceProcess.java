package io.altpath.bench.load;

import io.altpath.v1.AltpathGrpc;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A server in a process of its own, and connections to it. */
final class ServiceProcess implements AutoCloseable {
  private static final Duration MAX_TIME_TO_LISTEN = Duration.ofSeconds(60);

  /** The client's one thread, on which all answers arrive. */
  static final EventLoopGroup LOOP =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("load", true), EpollIoHandler.newFactory());

  private final Process process;
  private final Path socket;
  private final ManagedChannel channel;

  /** Starts a command, and returns once it listens on the socket. */
  ServiceProcess(List<String> command, Path socket) throws IOException, InterruptedException {
    Path log = Path.of(socket + ".log");
    Files.deleteIfExists(socket);
    this.socket = socket;
    this.process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    long deadlineNs = System.nanoTime() + MAX_TIME_TO_LISTEN.toNanos();
    while (!isListening()) {
      if (!process.isAlive() || System.nanoTime() > deadlineNs) {
        throw new IOException(command + " did not start:\n" + Files.readString(log));
      }
      Thread.sleep(2);
    }
    this.channel = connect();
  }

  AltpathGrpc.AltpathStub stub() {
    return AltpathGrpc.newStub(channel);
  }

  AltpathGrpc.AltpathBlockingStub blockingStub() {
    return AltpathGrpc.newBlockingStub(channel).withDeadlineAfter(30, TimeUnit.SECONDS);
  }

  /** Opens another connection, which the caller must shut down. */
  ManagedChannel connect() {
    return NettyChannelBuilder.forAddress(new DomainSocketAddress(socket.toFile()))
        .channelType(EpollDomainSocketChannel.class, DomainSocketAddress.class)
        .withOption(ChannelOption.SO_KEEPALIVE, null)
        .eventLoopGroup(LOOP)
        .overrideAuthority("localhost")
        .usePlaintext()
        .directExecutor()
        .disableRetry()
        .build();
  }

  /** Returns the JVM and the options that a launcher gave it. */
  List<String> javaCommand() throws IOException {
    List<String> words = List.of(Files.readString(proc("cmdline")).split("\0"));
    return words.subList(0, words.indexOf("-jar"));
  }

  Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  /** Returns the most memory that has been resident at once. */
  double peakResidentMib() throws IOException {
    return statusMib("VmHWM:");
  }

  double residentMib() throws IOException {
    return statusMib("VmRSS:");
  }

  long pid() {
    return process.pid();
  }

  private double statusMib(String key) throws IOException {
    String line =
        Files.readAllLines(proc("status")).stream()
            .filter(one -> one.startsWith(key))
            .findFirst()
            .orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", "")) / 1024.0;
  }

  @Override
  public void close() {
    channel.shutdownNow();
    process.destroy();
    process.onExit().join();
  }

  private boolean isListening() {
    try (SocketChannel probe = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      return probe.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  private Path proc(String file) {
    return Path.of("/proc", Long.toString(process.pid()), file);
  }
}
