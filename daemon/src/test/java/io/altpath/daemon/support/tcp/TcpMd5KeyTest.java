package io.altpath.daemon.support.tcp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.altpath.daemon.support.input.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TcpMd5KeyTest {
  @TempDir Path directory;

  @Test
  void theLinesEndAndAByteOrderMarkAreNoPartOfTheKey() throws IOException {
    for (String text :
        new String[] {"a key", "a key\n", "a key\r\n\r\n", "\ufeffa key\n", "\na key\n  \n"}) {
      assertEquals("a key", new String(read(text).bytes(), StandardCharsets.UTF_8));
    }
  }

  @Test
  void aRefusalDoesNotShowTheKey() throws IOException {
    assertEquals(80, read("k".repeat(80)).bytes().length);
    for (String text :
        new String[] {"", "\n", "hush\nhush", "hush".repeat(21), "hush \n", "\thush"}) {
      assertFalse(
          assertThrows(BadInputException.class, () -> read(text)).getMessage().contains("hush"));
    }
    assertFalse(read("hush").toString().contains("hush"));
  }

  private TcpMd5Key read(String text) throws IOException {
    return TcpMd5Key.read(Files.writeString(directory.resolve("md5.key"), text));
  }
}
