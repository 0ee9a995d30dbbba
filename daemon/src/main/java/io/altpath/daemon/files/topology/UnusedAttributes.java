package io.altpath.daemon.files.topology;

import com.google.common.collect.ImmutableMap;
import io.altpath.daemon.support.input.Headings;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Remembers the columns and attributes that were not read, and names those that may matter. */
final class UnusedAttributes {
  private static final int MAX_NAMES = 1000;
  private static final Pattern WORD_BREAK = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}]+");

  /** The field that a name suggests, by its words. The first that fits counts. */
  private enum Resemblance {
    UNIT("\\b(units?|uom)\\b"),
    DELAY("delay|latenc|propagation|\\b(rtt|owd|ms|msec|us|usec)\\b"),
    AVAILABLE("avail|unreserved|residual|\\b(free|spare|used|usage|load|util\\w*)\\b"),
    METRIC("cost|metric|weight"),
    CAPACITY("capacit|bandwidth|speed|throughput|bps|\\b(bw|cap|rate|bitrate|[kmgt]bits?)\\b"),
    LENGTH("length|distance|\\b(dist|len|km|miles)\\b"),
    DIRECTION("direct(ed|ion)|duplex|(one|two) ?way|\\b(dir|arrows?)\\b"),
    SRLGS("srlg|shared risk"),
    STATUS("\\bstatus\\b");

    private final Pattern words;

    Resemblance(String words) {
      this.words = Pattern.compile(words);
    }

    String field() {
      return name().toLowerCase(Locale.ROOT);
    }

    static @Nullable Resemblance of(String name) {
      String words = WORD_BREAK.matcher(name).replaceAll(" ").toLowerCase(Locale.ROOT);
      return Stream.of(values())
          .filter(each -> each.words.matcher(words).find())
          .findFirst()
          .orElse(null);
    }
  }

  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> numeric = new LinkedHashSet<>();

  /** Notes an attribute of a link. */
  void add(String name, String text) {
    if (names.size() < MAX_NAMES) {
      names.add(name);
      // NetworkX numbers parallel edges by "key".
      if (!numeric.contains(name) && Quantity.isNumber(text.strip()) && !name.equals("key")) {
        numeric.add(name);
      }
    }
  }

  /** Notes an attribute of the whole graph. Prose, such as the name of a metric, is no figure. */
  void addOfGraph(String name, String text) {
    Resemblance kind = names.size() < MAX_NAMES ? Resemblance.of(name) : null;
    if (kind == Resemblance.UNIT
        || kind == Resemblance.DIRECTION
        || (kind != null && Quantity.isNumber(text))) {
      names.add(name);
    }
  }

  void forget(String name) {
    names.remove(name);
    numeric.remove(name);
  }

  List<String> names() {
    return List.copyOf(names);
  }

  /** Warns of those that look like a field, and of other numbers if no link has some field. */
  void report(Headings headings, List<Link> links, Warnings warnings) {
    Map<Resemblance, List<String>> alike = new EnumMap<>(Resemblance.class);
    List<String> others = new ArrayList<>();
    for (String name : names) {
      Resemblance kind = Resemblance.of(name);
      if (kind != null && !headings.isChosen(kind.field())) {
        alike.computeIfAbsent(kind, absent -> new ArrayList<>()).add(name);
      } else if (kind == null && numeric.contains(name)) {
        others.add(name);
      }
    }
    alike.forEach(
        (kind, found) ->
            warnings.add(
                "not read, but may give the %s (--column %s=NAME): %s"
                    .formatted(kind.field(), kind.field(), SafeText.list(found))));
    List<String> missing = new ArrayList<>();
    Map<String, Predicate<Link>> fields =
        ImmutableMap.of(
            "capacity",
            Link::hasCapacityMbps,
            "delay",
            Link::hasDelayMs,
            "metric",
            Link::hasMetric);
    fields.forEach(
        (field, has) -> {
          if (links.stream().noneMatch(has)) {
            missing.add(field);
          }
        });
    if (!others.isEmpty() && !missing.isEmpty()) {
      warnings.add(
          "not read, but may give the %s (--column FIELD=NAME): %s"
              .formatted(String.join(" or ", missing), SafeText.list(others)));
    }
  }
}
