package io.altpath.solver;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Whatever has been exported stays. The list of 1.0.0 is in {@link #LISTS}, and what a later
 * release added is in a directory of its name. {@code -Dfixtures.refresh=VERSION} adds what is new
 * there.
 */
class ApiCompatibilityTest {
  private static final Path CLASSES = Path.of("target/classes");
  private static final Path LISTS = Path.of("src/test/resources/io/altpath/solver");
  private static final String LIST = "released.txt";
  private static final Pattern OWN_PACKAGE = Pattern.compile("io\\.altpath\\.[a-z]+");

  @Test
  void everyReleasedSignatureIsStillThere() throws Exception {
    Set<String> present = signatures();
    Set<String> released = new TreeSet<>();
    try (Stream<Path> files = Files.walk(LISTS)) {
      for (Path file : files.filter(each -> each.endsWith(LIST)).toList()) {
        released.addAll(Files.readAllLines(file));
      }
    }
    assertEquals(
        List.of(),
        released.stream().filter(signature -> !present.contains(signature)).toList(),
        "removed or changed since the release");
    List<String> added = present.stream().filter(each -> !released.contains(each)).toList();
    String version = System.getProperty("fixtures.refresh");
    if (version == null) {
      assertEquals(List.of(), added, "new: list it with -Dfixtures.refresh=NEXT_VERSION");
    } else if (!added.isEmpty()) {
      Files.write(
          Files.createDirectories(LISTS.resolve(version)).resolve(LIST), added, CREATE, APPEND);
    }
  }

  @Test
  void noSignatureNamesWhatIsNotExported() throws Exception {
    Set<String> named = new TreeSet<>();
    for (String signature : signatures()) {
      OWN_PACKAGE.matcher(signature).results().map(MatchResult::group).forEach(named::add);
    }
    assertEquals(exportedPackages(), named);
  }

  private static Set<String> exportedPackages() throws Exception {
    try (InputStream in = Files.newInputStream(CLASSES.resolve("module-info.class"))) {
      Set<String> packages = new TreeSet<>();
      ModuleDescriptor.read(in).exports().forEach(export -> packages.add(export.source()));
      return packages;
    }
  }

  private static Set<String> signatures() throws Exception {
    Set<String> signatures = new TreeSet<>();
    for (String name : exportedPackages()) {
      try (Stream<Path> files = Files.list(CLASSES.resolve(name.replace('.', '/')))) {
        for (Path file : files.toList()) {
          Class<?> type =
              Class.forName(name + "." + file.getFileName().toString().replace(".class", ""));
          if (Modifier.isPublic(type.getModifiers())) {
            addSignatures(type, signatures);
          }
        }
      }
    }
    return signatures;
  }

  private static void addSignatures(Class<?> type, Set<String> signatures) {
    Stream.of(
            Stream.of(type.toGenericString()),
            Stream.of(type.getDeclaredFields()).map(Field::toGenericString),
            Stream.of(type.getDeclaredConstructors()).map(Constructor::toGenericString),
            Stream.of(type.getDeclaredMethods()).map(Method::toGenericString))
        .flatMap(some -> some)
        .filter(signature -> signature.startsWith("public "))
        .forEach(signatures::add);
  }
}
