package io.altpath.daemon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import java.io.ByteArrayOutputStream;
import java.util.List;

/** A command that has run in this process. */
record Run(int status, String out, String err) {
  static final String EUROPE = "../config/europe.json";

  /** Runs a line whose words are parted by single spaces. */
  static Run of(String line) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = Main.run(line.isEmpty() ? new String[0] : line.split(" "), out, err);
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  Run exits(int expected) {
    assertEquals(expected, status, err);
    return this;
  }

  Run prints(String text) {
    assertTrue(out.contains(text), out);
    return this;
  }

  /** Requires one line of explanation that holds the text, and no results. */
  void failsWith(int expected, String text) {
    exits(expected);
    assertEquals("", out);
    assertEquals(1, err.lines().count(), err);
    assertTrue(err.startsWith("altpath: ") && err.contains(text), err);
  }

  /** Returns the lines of results, with single spaces between their words. */
  List<String> rows() {
    return out.lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }

  <B extends Message.Builder> B json(B builder) throws InvalidProtocolBufferException {
    JsonFormat.parser().merge(out, builder);
    return builder;
  }
}
