package io.altpath.daemon.feed.frr;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** Tells when some lines of a command's reply change. For one thread. */
final class ReplyWatch {
  private final Vty vty;
  private final String command;
  private final Predicate<String> watched;
  private byte[] reply = {};
  private List<String> lines = List.of();

  ReplyWatch(Vty vty, String command, Predicate<String> watched) {
    this.vty = vty;
    this.command = command;
    this.watched = watched;
  }

  boolean hasChanged() throws IOException {
    byte[] latest = vty.askIfKnown(command);
    if (Arrays.equals(latest, reply)) {
      return false;
    }
    List<String> before = lines;
    reply = latest;
    lines = new String(latest, StandardCharsets.ISO_8859_1).lines().filter(watched).toList();
    return !lines.equals(before);
  }
}
