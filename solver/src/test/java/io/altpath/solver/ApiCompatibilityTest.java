package io.altpath.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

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

/** Whatever has been exported stays. {@code -Dapi.refresh} adds what is new to the kept copy. */
class ApiCompatibilityTest {
  private static final Path CLASSES = Path.of("target/classes");
  private static final Path RELEASED = Path.of("src/test/resources/io/altpath/solver/released.txt");
  private static final Pattern OWN_PACKAGE = Pattern.compile("io\\.altpath\\.[a-z]+");

  @Test
  void everyReleasedSignatureIsStillThere() throws Exception {
    Set<String> present = signatures();
    List<String> released = Files.readAllLines(RELEASED);
    assertNotEquals(List.of(), released);
    assertEquals(
        List.of(),
        released.stream().filter(signature -> !present.contains(signature)).toList(),
        "removed or changed since the release");
    if (Boolean.getBoolean("api.refresh")) {
      Files.write(RELEASED, present);
    }
    assertEquals(present, Set.copyOf(Files.readAllLines(RELEASED)), "exported but not yet kept");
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
