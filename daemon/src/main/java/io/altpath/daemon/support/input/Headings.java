package io.altpath.daemon.support.input;

import io.altpath.daemon.support.input.Column.Heading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the column that a heading or an attribute's name means. Letter case, spaces and punctuation
 * do not count. A quantity's heading may end in a unit, as in "Capacity (Gbps)". For one thread.
 */
public final class Headings {
  /** The unit of a heading such as "Free (%)". */
  public static final String PERCENT = "%";

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Pattern UNIT_OF = Pattern.compile("units?(.+)|(.+?)(?:units?|uom)");
  private static final Pattern PERCENT_OF = Pattern.compile("(.+?)(?:pct|percent|percentage)");
  private static final Pattern LAST_WORD = Pattern.compile("([\\p{L}/]++)[)\\]\\s]*+$");

  /** A heading with any other unit, such as "Length in feet", gives way to a plainer one. */
  private static final Pattern SHORT_UNIT =
      Pattern.compile(
          "[kmgt]?(b|bps|bits?(ps)?|)|g(b|ig)?e|[nuµμm]?s(ec(ond)?s?)?|mins?|h|d|km|mi|miles");

  private static final int MAX_CHARS = 200;
  private static final int MAX_CACHED = 10_000;

  private record Meaning(Column column, int rank) {}

  private final Map<String, Meaning> meanings = new HashMap<>();
  private final List<Column> namedByUnit = new ArrayList<>();
  private final Map<String, Heading> chosen = new HashMap<>();
  private final Map<String, Optional<Heading>> cache = new HashMap<>();

  public Headings(List<Column> columns) {
    this(columns, ColumnChoices.NONE);
  }

  /** A column that the user has chosen a heading for is found by no other. */
  public Headings(List<Column> columns, ColumnChoices choices) {
    for (Column column : columns) {
      column.names().forEach(name -> meanings.put(normalise(name), new Meaning(column, 0)));
    }
    for (Column column : columns) {
      int rank = 0;
      for (String name : column.likelyNames()) {
        if (name.isEmpty()) {
          namedByUnit.add(column);
        } else {
          meanings.putIfAbsent(normalise(name), new Meaning(column, ++rank));
        }
      }
    }
    choices.namesByField().forEach(this::choose);
  }

  /** Returns what a heading means, or null. */
  public @Nullable Heading find(String text) {
    if (cache.size() > MAX_CACHED) {
      cache.clear();
    }
    return text.length() > MAX_CHARS
        ? null
        : cache.computeIfAbsent(text, key -> Optional.ofNullable(lookUp(key.strip()))).orElse(null);
  }

  /** Whether the user has said which heading, if any, is a column's. */
  public boolean isChosen(Column column) {
    return isChosen(column.name());
  }

  public boolean isChosen(String column) {
    return chosen.values().stream()
        .anyMatch(each -> each.column().name().equals(column) && !each.givesUnit());
  }

  private void choose(String field, String name) {
    Heading meant = recognise(field);
    if (meant != null) {
      String unit = meant.unit().isEmpty() ? unitAtEnd(name, meant.column()) : meant.unit();
      chosen.put(
          name.isEmpty() ? "\0" + field : ColumnChoices.fold(name),
          new Heading(meant.column(), name, unit, 0, meant.givesUnit()));
    }
  }

  private @Nullable Heading lookUp(String text) {
    Heading heading = chosen.get(ColumnChoices.fold(text));
    if (heading != null) {
      return heading;
    }
    heading = recognise(text);
    return heading == null || (!heading.givesUnit() && isChosen(heading.column())) ? null : heading;
  }

  private @Nullable Heading recognise(String text) {
    String name = normalise(text);
    Matcher percent = PERCENT_OF.matcher(name);
    if (text.contains(PERCENT) || percent.matches()) {
      Meaning of = meanings.get(percent.matches() ? percent.group(1) : name);
      return of == null || !of.column().takesPercent()
          ? null
          : new Heading(of.column(), text, PERCENT, of.rank() + 1, false);
    }
    for (int end = name.length(); end > 0; end--) {
      Meaning meaning = meanings.get(name.substring(0, end));
      String unit = meaning == null ? null : unit(meaning.column(), name.substring(end));
      if (meaning != null && unit != null) {
        int rank = meaning.rank() + (SHORT_UNIT.matcher(name.substring(end)).matches() ? 0 : 1);
        // The name of a column such as "mbps" is its unit too.
        String ofCells = unit.isEmpty() && name.endsWith("bps") ? name : asWritten(text, unit);
        return new Heading(meaning.column(), text, ofCells, rank, false);
      }
    }
    Matcher unitOf = UNIT_OF.matcher(name);
    Meaning of = unitOf.matches() ? meanings.get(unitOf.group(unitOf.start(1) < 0 ? 2 : 1)) : null;
    if (of != null && of.rank() == 0 && of.column().quantity() != null) {
      return new Heading(of.column(), text, "", 1, true);
    }
    for (Column column : namedByUnit) {
      if (name.length() > 1 && Quantity.ofUnit(name) == column.quantity()) {
        return new Heading(column, text, asWritten(text, name), Integer.MAX_VALUE, false);
      }
    }
    return null;
  }

  /** Returns the unit that ends a heading, as in "gbps" or "inkm"; null if that is no unit. */
  private static @Nullable String unit(Column column, String ending) {
    Quantity quantity = column.quantity();
    if (ending.isEmpty() || (quantity != null && quantity.hasUnit(ending))) {
      return ending;
    }
    return ending.startsWith("in") ? unit(column, ending.substring(2)) : null;
  }

  private static String unitAtEnd(String heading, Column column) {
    if (heading.contains(PERCENT)) {
      return PERCENT;
    }
    Matcher word = LAST_WORD.matcher(heading);
    Quantity quantity = word.find() ? Quantity.ofUnit(word.group(1)) : null;
    boolean isUnit = quantity != null && quantity == column.quantity();
    // A last word such as "B" or "in" more often tells an end or a direction.
    return isUnit && !word.group(1).matches("(?i)b|in") ? word.group(1) : "";
  }

  /** Keeps the capital that tells "MB/s" from "Mb/s". */
  private static String asWritten(String heading, String unit) {
    String letters = PUNCTUATION.matcher(heading.replaceAll("(?i)/s", "ps")).replaceAll("");
    return letters.substring(Math.max(0, letters.length() - unit.length()));
  }

  private static String normalise(String heading) {
    return PUNCTUATION.matcher(heading.toLowerCase(Locale.ROOT).replace("/s", "ps")).replaceAll("");
  }
}
