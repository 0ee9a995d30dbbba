package io.altpath.daemon.compatibility;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The lists of what each release offers, all of which must stay. Those of 1.0.0 are in {@link
 * #DIRECTORY}, and what a later release added is in a directory of its name.
 */
public final class ReleasedFixtures {
  static final Path DIRECTORY = Path.of("src/test/resources/io/altpath/schema");

  private ReleasedFixtures() {}

  /**
   * Fails unless the lists of this name hold exactly the present promises. {@code
   * -Dfixtures.refresh=VERSION} first adds the new ones to that version's list.
   */
  public static void assertKept(String list, Set<String> present) throws IOException {
    List<String> released = new ArrayList<>();
    try (Stream<Path> files = Files.walk(DIRECTORY)) {
      for (Path file : files.filter(each -> each.endsWith(list)).toList()) {
        released.addAll(Files.readAllLines(file));
      }
    }
    assertEquals(List.of(), broken(released, present), "removed or changed since the release");
    Set<String> added = new TreeSet<>(Sets.difference(present, Set.copyOf(released)));
    String version = System.getProperty("fixtures.refresh");
    if (version == null) {
      assertEquals(Set.of(), added, "new: list it with -Dfixtures.refresh=NEXT_VERSION");
    } else if (!added.isEmpty()) {
      Files.write(
          Files.createDirectories(DIRECTORY.resolve(version)).resolve(list), added, CREATE, APPEND);
    }
  }

  static List<String> broken(List<String> released, Set<String> present) {
    return released.stream().filter(promise -> !present.contains(promise)).toList();
  }
}
