package io.altpath.daemon.support.log;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogTest {
  @Test
  void journalStreamCountsOnlyIfItNamesTheStream(@TempDir Path directory) throws Exception {
    Path stream = Files.createFile(directory.resolve("stream"));
    Process stat = new ProcessBuilder("stat", "--printf=%d:%i", stream.toString()).start();
    String variable = new String(stat.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertTrue(
        Log.isJournalStream(variable, Files.createSymbolicLink(directory.resolve("2"), stream)));
    assertFalse(Log.isJournalStream(variable, Files.createFile(directory.resolve("other"))));
    assertFalse(Log.isJournalStream(variable, directory.resolve("closed")));
    assertFalse(Log.isJournalStream("", stream));
    assertFalse(Log.isJournalStream(null, stream));
  }
}
