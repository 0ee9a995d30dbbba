package io.altpath.daemon.support.input;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The user's word on which column or attribute of a file is which.
 *
 * @param namesByField such as "LinkDelay" for "delay_us". An empty name says that there is none
 */
public record ColumnChoices(Map<String, String> namesByField) {
  public static final ColumnChoices NONE = new ColumnChoices(Map.of());

  public ColumnChoices {
    namesByField = ImmutableMap.copyOf(Maps.transformValues(namesByField, String::strip));
  }

  /**
   * Reads and checks choices that are written "FIELD=NAME".
   *
   * @param columns those that a field may name
   */
  public static ColumnChoices parse(List<String> choices, List<Column> columns) {
    Headings fields = new Headings(columns);
    Map<String, String> names = new LinkedHashMap<>();
    Set<List<Object>> meanings = new HashSet<>();
    Set<String> taken = new HashSet<>();
    for (String choice : choices) {
      List<String> parts = Splitter.on('=').limit(2).trimResults().splitToList(choice);
      if (parts.size() < 2) {
        throw new BadInputException(
            SafeText.quote(choice) + " is not FIELD=NAME, such as from=\"Site A\"");
      }
      Column.Heading field = fields.find(parts.get(0));
      if (field == null) {
        throw Suggestions.unknown(
            "field", parts.get(0), columns.stream().map(Column::name).toList());
      }
      if (!meanings.add(List.of(field.column(), field.givesUnit()))) {
        throw new BadInputException(field.column().name() + " is given twice");
      }
      if (!parts.get(1).isEmpty() && !taken.add(fold(parts.get(1)))) {
        throw new BadInputException(SafeText.quote(parts.get(1)) + " is given for two fields");
      }
      names.put(parts.get(0), parts.get(1));
    }
    return new ColumnChoices(names);
  }

  public boolean isEmpty() {
    return namesByField.isEmpty();
  }

  /** Whether some field is to be read from the column of this name. */
  public boolean includes(String name) {
    return namesByField.values().stream().anyMatch(each -> fold(each).equals(fold(name)));
  }

  /** Refuses a choice of a name that is not among a file's. */
  public void requireAmong(Collection<String> present) {
    Set<String> folded = present.stream().map(ColumnChoices::fold).collect(Collectors.toSet());
    namesByField.forEach(
        (field, name) -> {
          if (!name.isEmpty() && !folded.contains(fold(name))) {
            throw new BadInputException(
                "%s was to be read from %s, but the file has %s"
                    .formatted(
                        SafeText.escape(field),
                        SafeText.quote(name),
                        present.isEmpty() ? "no such name" : "only " + SafeText.list(present)));
          }
        });
  }

  static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }
}
