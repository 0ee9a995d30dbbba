package io.altpath.daemon.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Wireshark's decoder, as a second opinion. */
public final class Tshark {
  private static final Path PROGRAM = Path.of("/usr/bin/tshark");

  private Tshark() {}

  /** Returns, for each message in hex, the values of some fields, with commas between repeats. */
  public static List<Map<String, String>> decode(List<String> messages, List<String> fields)
      throws IOException {
    assumeTrue(Files.isExecutable(PROGRAM), "tshark is not installed");
    List<String> command =
        new ArrayList<>(List.of(PROGRAM.toString(), "-n", "-r", "-", "-Tfields"));
    fields.forEach(field -> command.add("-e" + field));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(capture(messages));
    }
    List<Map<String, String>> rows = new ArrayList<>();
    for (String line :
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .lines()
            .toList()) {
      String[] cells = line.split("\t", -1);
      Map<String, String> row = new HashMap<>();
      for (int i = 0; i < cells.length; i++) {
        row.put(fields.get(i), cells[i]);
      }
      rows.add(row);
    }
    assertEquals(messages.size(), rows.size());
    return rows;
  }

  /**
   * Makes a pcap file of raw IP, with one TCP segment to the port of BGP or PCEP for each message.
   */
  private static byte[] capture(List<String> messages) {
    ByteBuffer file =
        ByteBuffer.allocate(24 + messages.stream().mapToInt(hex -> 56 + hex.length() / 2).sum());
    file.putInt(0xa1b2c3d4).putInt(0x00020004).putLong(0).putInt(65535).putInt(101);
    int sequence = 1;
    for (String hex : messages) {
      int length = 40 + hex.length() / 2;
      file.putLong(0).putInt(length).putInt(length);
      file.putInt(0x45000000 | length)
          .putInt(0)
          .putInt(0x40060000)
          .putInt(0xc0000201)
          .putInt(0xc0000202);
      file.putInt((50000 << 16) | (hex.startsWith("ff") ? 179 : 4189))
          .putInt(sequence)
          .putInt(1)
          .putInt(0x5018ffff)
          .putInt(0);
      file.put(HexFormat.of().parseHex(hex));
      sequence += hex.length() / 2;
    }
    return file.array();
  }
}
