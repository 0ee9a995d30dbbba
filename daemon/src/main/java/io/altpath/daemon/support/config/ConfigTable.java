package io.altpath.daemon.support.config;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.ColumnChoices;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A typed view of one TOML table, whose refusals give the file, line and key. It remembers which
 * keys were asked for, so that each feature reads its own and the rest can be refused at the end.
 * For one thread.
 */
public final class ConfigTable {
  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final String COLUMNS = "columns";
  private static final TomlTable ABSENT = Toml.parse("");

  private final @Nullable Path file;
  private final String name;
  private final int line;
  private final TomlTable table;
  private final Set<String> readKeys = new TreeSet<>();
  private final Map<String, ConfigTable> children = new LinkedHashMap<>();

  private ConfigTable(@Nullable Path file, String name, int line, TomlTable table) {
    this.file = file;
    this.name = name;
    this.line = line;
    this.table = table;
  }

  public static ConfigTable read(Path file) {
    TextFile text = TextFile.of(file);
    if (text.sizeBytes() > MAX_FILE_BYTES) {
      throw new BadInputException(file + ": too large for a configuration: the limit is 1 MiB");
    }
    return parse(text.text(), file);
  }

  public static ConfigTable parse(String toml) {
    return parse(toml, null);
  }

  private static ConfigTable parse(String toml, @Nullable Path file) {
    TomlParseResult result = Toml.parse(toml);
    ConfigTable root = new ConfigTable(file, "", 0, result);
    if (result.hasErrors()) {
      var error = result.errors().get(0);
      throw new BadInputException(root.location(error.position().line()) + error.getMessage());
    }
    return root;
  }

  /** Whether the file has this table, even an empty one. */
  public boolean isPresent() {
    return table != ABSENT;
  }

  public Set<String> keys() {
    return table.keySet();
  }

  /** Returns a table within this one, which is empty if the file lacks it. */
  public ConfigTable table(String key) {
    TomlTable child = typed(key, TomlTable.class, "a table").orElse(ABSENT);
    return children.computeIfAbsent(key, k -> new ConfigTable(file, nameOf(k), lineOf(k), child));
  }

  /** Returns the tables {@code [key.NAME]} by name, in the order of the file. */
  public Map<String, ConfigTable> namedTables(String key) {
    ConfigTable parent = table(key);
    Map<String, ConfigTable> named = new LinkedHashMap<>();
    parent.keys().forEach(child -> named.put(child, parent.table(child)));
    return named;
  }

  public Optional<String> string(String key) {
    return typed(key, String.class, "text in quotes");
  }

  public Optional<Boolean> bool(String key) {
    return typed(key, Boolean.class, "true or false");
  }

  public Optional<Long> integer(String key, long min, long max) {
    Optional<Long> value = typed(key, Long.class, "a whole number");
    if (value.isPresent() && (value.get() < min || value.get() > max)) {
      throw outOfRange(key, min, max, value.get());
    }
    return value;
  }

  public Optional<Double> number(String key, double min, double max) {
    Optional<Double> value = typed(key, Number.class, "a number").map(Number::doubleValue);
    if (value.isPresent() && !(value.get() >= min && value.get() <= max)) {
      throw outOfRange(key, min, max, value.get());
    }
    return value;
  }

  public Optional<Duration> duration(String key) {
    return value(key, Quantity::duration);
  }

  /** Returns a path, taking a relative one from the file's directory. */
  public Optional<Path> path(String key) {
    if (string(key).filter(String::isEmpty).isPresent()) {
      throw refuse(key, "the path is empty");
    }
    return value(key, text -> file == null ? Path.of(text) : file.resolveSibling(text));
  }

  /** Parses a string, or a number as written. The parser's refusal gains the place. */
  public <T> Optional<T> value(String key, Function<String, T> parser) {
    return raw(key).map(value -> parsed(key, value, parser));
  }

  /** Parses each item of a list. One item needs no brackets. */
  public <T> List<T> values(String key, Function<String, T> parser) {
    List<Object> items =
        raw(key)
            .map(value -> value instanceof TomlArray array ? array.toList() : List.of(value))
            .orElse(List.of());
    return items.stream().map(item -> parsed(key, item, parser)).toList();
  }

  public List<String> strings(String key) {
    return values(key, text -> text);
  }

  /**
   * Reads the table "columns", which names a file's column for each field, as "FIELD=NAME" does in
   * a flag.
   */
  public ColumnChoices columns(Function<List<String>, ColumnChoices> parser) {
    ConfigTable columns = table(COLUMNS);
    List<String> choices =
        columns.keys().stream()
            .map(field -> field + "=" + columns.string(field).orElseThrow())
            .toList();
    try {
      return parser.apply(choices);
    } catch (BadInputException e) {
      throw columns.refuse(String.valueOf(e.getMessage()));
    }
  }

  /** Warns of each key, here or below, that is set to "": a template may have failed to fill it. */
  public List<String> warningsOfEmptyValues() {
    return table.keyPathSet().stream()
        .filter(path -> "".equals(table.get(path)) && !path.contains(COLUMNS))
        .sorted(Comparator.comparingInt((List<String> path) -> lineOf(path)))
        .map(
            path ->
                location(lineOf(path))
                    + Toml.joinKeyPath(path)
                    + " is empty: give a value, or leave the key out")
        .toList();
  }

  /** Makes the refusal of a key's value. */
  public BadInputException refuse(String key, String message) {
    return new BadInputException(location(lineOf(key)) + nameOf(key) + ": " + message);
  }

  /** Makes a refusal of the table as a whole. */
  public BadInputException refuse(String message) {
    return new BadInputException(location(line) + (name.isEmpty() ? "" : name + ": ") + message);
  }

  public BadInputException missing(String key) {
    return refuse(key, "this key is required");
  }

  /** Refuses the first key, here or below, that nobody has asked for. */
  public void refuseUnknownKeys() {
    for (String key : keys()) {
      if (!readKeys.contains(key)) {
        throw refuse(key, "unknown key; known here: " + String.join(", ", readKeys));
      }
    }
    children.values().forEach(ConfigTable::refuseUnknownKeys);
  }

  private Optional<Object> raw(String key) {
    readKeys.add(key);
    return Optional.ofNullable(table.get(List.of(key)));
  }

  private <T> Optional<T> typed(String key, Class<T> type, String expected) {
    Optional<Object> value = raw(key);
    if (value.isPresent() && !type.isInstance(value.get())) {
      throw refuse(key, "expected " + expected + ", not " + show(value.get()));
    }
    return value.map(type::cast);
  }

  private <T> T parsed(String key, Object value, Function<String, T> parser) {
    if (!(value instanceof String || value instanceof Number)) {
      throw refuse(key, "expected text in quotes or a number, not " + show(value));
    }
    try {
      return parser.apply(value instanceof String text ? text : show(value));
    } catch (BadInputException | IllegalArgumentException e) {
      throw refuse(key, String.valueOf(e.getMessage()));
    }
  }

  private BadInputException outOfRange(String key, Number min, Number max, Number value) {
    return refuse(key, "must be from " + show(min) + " to " + show(max) + ", not " + show(value));
  }

  private static String show(Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    } else if (value instanceof TomlTable) {
      return "a table";
    } else if (value instanceof TomlArray) {
      return "a list";
    }
    return value instanceof String text ? SafeText.quote(text) : value.toString();
  }

  private String nameOf(String key) {
    return (name.isEmpty() ? "" : name + ".") + Toml.joinKeyPath(List.of(key));
  }

  private int lineOf(String key) {
    return lineOf(List.of(key));
  }

  private int lineOf(List<String> path) {
    TomlPosition position = table.inputPositionOf(path);
    return position == null ? line : position.line();
  }

  private String location(int atLine) {
    return (file == null ? "" : file + ": ") + (atLine == 0 ? "" : "line " + atLine + ": ");
  }
}
