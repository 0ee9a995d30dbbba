package io.altpath.daemon.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Whatever has been released stays. {@code -Dschema.refresh} adds what is new to the kept lists.
 */
public final class ReleasedFixtures {
  static final Path DIRECTORY = Path.of("src/test/resources/io/altpath/schema");

  private ReleasedFixtures() {}

  /** Fails unless every line of a kept list is among the present promises. */
  public static void assertKept(String list, Set<String> present) throws IOException {
    Path file = DIRECTORY.resolve(list);
    List<String> released = Files.readAllLines(file);
    assertEquals(List.of(), broken(released, present), "removed or changed since the release");
    if (Boolean.getBoolean("schema.refresh")) {
      Files.write(file, new TreeSet<>(present));
    }
    assertNotEquals(List.of(), Files.readAllLines(file));
  }

  static List<String> broken(List<String> released, Set<String> present) {
    return released.stream().filter(promise -> !present.contains(promise)).toList();
  }
}
