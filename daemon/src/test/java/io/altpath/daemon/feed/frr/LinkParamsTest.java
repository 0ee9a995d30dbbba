package io.altpath.daemon.feed.frr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.collect.ImmutableTable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkParamsTest {
  private static final Map<String, String> TYPED = Map.of("delay", "1000");
  private static final long LATER_NS = 60_000_000_000L;

  private final Map<String, String> running = new ConcurrentHashMap<>(TYPED);
  @TempDir Path directory;
  private ServerSocketChannel zebra;

  @BeforeEach
  void start() throws IOException {
    zebra = listen("z", this::answer);
  }

  @AfterEach
  void stop() throws IOException {
    zebra.close();
  }

  @Test
  void putsBackWhatWasConfiguredEvenAfterACrash() {
    assertEquals(List.of(), open().set(measured("e1"), 0));
    assertEquals(Map.of("delay", "5 min 5 max 5", "ava-bw", "0"), running);

    try (LinkParams next = open()) {
      next.set(measured("e1"), 0);
    }
    assertEquals(TYPED, running);
    assertFalse(Files.exists(directory.resolve("backup")));
  }

  /** Users' state directories hold such files, so this text must never change. */
  @Test
  void readsTheFileOfTheFirstReleaseThatWroteOne() throws IOException {
    Files.writeString(
        directory.resolve("backup"), "e1\tdelay\t1000\t5 min 5 max 5\ne1\tava-bw\t\t?\n");
    running.putAll(measured("e1").row("e1"));
    open().close();
    assertEquals(TYPED, running);
  }

  @Test
  void whatIsTypedMeanwhileIsWhatComesBack() {
    try (LinkParams params = open()) {
      params.set(measured("e1"), 0);
      running.put("ava-bw", "77");
      params.set(measured("e1"), LATER_NS);
      assertEquals("0", running.get("ava-bw"));
    }
    assertEquals(Map.of("delay", "1000", "ava-bw", "77"), running);
  }

  @Test
  void leavesAnInterfaceWithNoLinkParamsAlone() {
    assertEquals(
        Set.of("interface e2 has no link-params"), Set.copyOf(open().set(measured("e2"), 0)));
    assertEquals(TYPED, running);
  }

  @Test
  void goesToWhicheverOfZebraAndMgmtdKeepsTheInterfaces() throws IOException {
    for (boolean frr10 : new boolean[] {false, true}) {
      UnaryOperator<String> none = command -> "\0\0\0\0";
      zebra.close();
      Files.delete(directory.resolve("z"));
      Files.deleteIfExists(directory.resolve("mgmtd.vty"));
      zebra = listen("z", frr10 ? none : this::answer);
      ServerSocketChannel mgmtd = listen("mgmtd.vty", frr10 ? this::answer : none);
      try (mgmtd;
          LinkParams params = open()) {
        assertEquals(List.of(), params.set(measured("e1"), 0));
        assertEquals("0", running.get("ava-bw"));
      }
      assertEquals(TYPED, running);
    }
  }

  private LinkParams open() {
    return new LinkParams(directory.resolve("z"), Optional.of(directory.resolve("backup")));
  }

  private static ImmutableTable<String, String, String> measured(String device) {
    return ImmutableTable.<String, String, String>builder()
        .put(device, "delay", "5 min 5 max 5")
        .put(device, "ava-bw", "0")
        .buildOrThrow();
  }

  private ServerSocketChannel listen(String name, UnaryOperator<String> answers)
      throws IOException {
    ServerSocketChannel daemon =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(UnixDomainSocketAddress.of(directory.resolve(name)));
    new Thread(() -> serve(daemon, answers)).start();
    return daemon;
  }

  private static void serve(ServerSocketChannel daemon, UnaryOperator<String> answers) {
    while (daemon.isOpen()) {
      try (SocketChannel client = daemon.accept()) {
        for (ByteBuffer in = ByteBuffer.allocate(256); client.read(in.clear()) > 0; ) {
          client.write(
              UTF_8.encode(answers.apply(new String(in.array(), 0, in.position() - 1, UTF_8))));
        }
      } catch (IOException closed) {
        return;
      }
    }
  }

  private String answer(String command) {
    String[] words = command.split(" ", 2);
    StringBuilder text = new StringBuilder();
    if (command.equals("write terminal")) {
      text.append("interface e1\n link-params\n  enable\n");
      running.forEach((name, value) -> text.append("  " + name + " " + value + "\n"));
      text.append(" exit-link-params\nexit\ninterface e2\n description delay 3\nexit\n");
    } else if (words[0].equals("no")) {
      running.remove(words[1]);
    } else if (command.matches("delay \\d+") && running.getOrDefault("delay", "").contains("min")) {
      return "Average delay should be in range\0\0\0\15";
    } else if (Set.of("delay", "ava-bw").contains(words[0])) {
      running.put(words[0], words[1]);
    }
    return text + "\0\0\0\0";
  }
}
