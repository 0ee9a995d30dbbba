package io.altpath.daemon.files.lsdb;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SortedSetMultimap;
import com.google.common.collect.TreeMultimap;
import com.google.common.primitives.Longs;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the system id of each LSP. FRR prints a host name in its place, cut short, and two routers
 * may even have the same. But it lists LSPs in the order of their real ids.
 */
final class SystemIds {
  /** Stands for the system of an LSP that counts for nothing, as its fragment zero is gone. */
  static final long UNKNOWN = -1;

  private static final Pattern SYSTEM_ID = Pattern.compile("\\p{XDigit}{4}(\\.\\p{XDigit}{4}){2}");
  private static final Pattern ROW = Pattern.compile(" *([12*]) +(" + SYSTEM_ID + ") +(\\S.*?) *");

  private final SortedSetMultimap<String, Long> byName = TreeMultimap.create();
  private long self = UNKNOWN;

  private SystemIds() {}

  /** Reads what {@code show isis hostname} prints. */
  static SystemIds read(TextFile reply) {
    SystemIds ids = new SystemIds();
    ReplyText.forEachLine(
        reply,
        line -> {
          Matcher row = ROW.matcher(line);
          if (row.matches()) {
            ids.byName.put(row.group(4), parse(row.group(2)));
            ids.self = row.group(1).equals("*") ? parse(row.group(2)) : ids.self;
          }
        });
    return ids;
  }

  static long parse(String text) {
    if (!SYSTEM_ID.matcher(text).matches()) {
      throw new BadInputException(SafeText.quote(text) + " is not a system id");
    }
    return Long.parseLong(text.replace(".", ""), 16);
  }

  static String format(long id) {
    String hex = HexFormat.of().toHexDigits(id, 12);
    return hex.substring(0, 4) + "." + hex.substring(4, 8) + "." + hex.substring(8);
  }

  /** Returns the systems of the LSPs of one level, which are in the order listed. */
  long[] resolve(List<Lsp> lsps) {
    ListMultimap<String, Integer> named = ArrayListMultimap.create();
    ListMultimap<String, Integer> cutShort = ArrayListMultimap.create();
    long[] systems = new long[lsps.size()];
    for (int i = 0; i < systems.length; i++) {
      LspHeader header = lsps.get(i).header;
      systems[i] =
          SYSTEM_ID.matcher(header.system()).matches()
              ? parse(header.system())
              : header.own() ? self : UNKNOWN;
      if (systems[i] == UNKNOWN && header.ordinal() == 0 && !header.purged()) {
        String whole = lsps.get(i).hostname;
        // The name may be in a later fragment, or no longer advertised but still remembered.
        (whole.isEmpty() ? cutShort : named).put(whole.isEmpty() ? header.system() : whole, i);
      }
    }
    Set<Long> mentioned = new HashSet<>();
    lsps.forEach(lsp -> lsp.neighbours.values().forEach(each -> mentioned.add(each.system)));
    Multimaps.asMap(named)
        .forEach((name, places) -> assign(name, byName.get(name), places, mentioned, systems));
    Multimaps.asMap(cutShort)
        .forEach(
            (start, places) -> {
              Set<Long> like =
                  new TreeSet<>(
                      Multimaps.filterKeys(byName, name -> name.startsWith(start)).values());
              like.removeAll(new HashSet<>(Longs.asList(systems)));
              assign(start, like, places, mentioned, systems);
            });
    for (int i = 1; i < systems.length; i++) {
      LspHeader before = lsps.get(i - 1).header;
      LspHeader header = lsps.get(i).header;
      if (systems[i] == UNKNOWN
          && header.system().equals(before.system())
          && header.ordinal() > before.ordinal()) {
        systems[i] = systems[i - 1];
      }
    }
    return systems;
  }

  private void assign(
      String name, Set<Long> ascending, List<Integer> places, Set<Long> mentioned, long[] systems) {
    List<Long> candidates = new ArrayList<>(ascending);
    if (byName.isEmpty()) {
      throw new BadInputException("the reply to '" + IsisDatabase.HOSTNAMES + "' is missing");
    }

    candidates.remove(Long.valueOf(self));
    if (candidates.size() > places.size()) {
      // Some are of the other level, or long gone.
      candidates.retainAll(mentioned);
      if (candidates.isEmpty()) {
        return;
      }
    }
    if (candidates.size() != places.size()) {
      throw new BadInputException(
          "cannot tell which system id the name "
              + SafeText.quote(name)
              + " stands for: give each router a host name of its own");
    }
    for (int i = 0; i < places.size(); i++) {
      systems[places.get(i)] = candidates.get(i);
    }
  }
}
