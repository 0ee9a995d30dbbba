package io.altpath.daemon.files.lsdb;

import com.google.common.collect.Sets;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What {@code show ip ospf database} prints: a row for each LSA, which tells whether it has
 * changed. It is read at every change and has thousands of rows, so they are taken straight from
 * the bytes.
 */
public final class LsaIndex {
  public static final String COMMAND = "show ip ospf database";

  private static final Map<String, LsaType> HEADINGS =
      Map.of(
          "Router Link States", LsaType.ROUTER,
          "Net Link States", LsaType.NETWORK,
          "Summary Link States", LsaType.SUMMARY,
          "ASBR-Summary Link States", LsaType.ASBR_SUMMARY,
          "AS External Link States", LsaType.EXTERNAL,
          "NSSA-external Link States", LsaType.NSSA_EXTERNAL,
          "Area-Local Opaque-LSA", LsaType.OPAQUE_AREA);

  /** The LSAs of one type in one area. */
  private record Section(LsaType type, String area) {}

  /** An LSA that is not flushed: its id and router, and its sequence number and checksum. */
  private record Instance(long key, long version) {}

  private final Map<Section, List<Instance>> sections = new HashMap<>();

  private LsaIndex() {}

  /** Returns nothing if the reply is not an index as this knows it. */
  public static Optional<LsaIndex> read(byte[] reply) {
    LsaIndex index = new LsaIndex();
    Cursor text = new Cursor(reply);
    List<Instance> rows = new ArrayList<>();
    for (; text.at < reply.length; text.skipLine()) {
      if (reply[text.at] == ' ') {
        rows = index.section(text.line().strip());
      } else if (Character.digit(reply[text.at], 10) >= 0) {
        long key = text.address() << Integer.SIZE | text.address();
        boolean flushed = text.number(10) == OspfJson.MAX_AGE_SECONDS;
        long version = text.hex() << Short.SIZE | text.hex();
        if (!flushed) {
          rows.add(new Instance(key, version));
        }
      }
    }
    boolean hasRouters =
        index.sections.keySet().stream().anyMatch(each -> each.type == LsaType.ROUTER);
    return hasRouters && !text.failed ? Optional.of(index) : Optional.empty();
  }

  /** Returns the LSAs that have come, gone or been reissued since an earlier index. */
  public Set<LsaKey> changesSince(LsaIndex earlier) {
    Set<LsaKey> changed = new LinkedHashSet<>();
    for (Section section : Sets.union(sections.keySet(), earlier.sections.keySet())) {
      List<Instance> before = earlier.sections.getOrDefault(section, List.of());
      List<Instance> now = sections.getOrDefault(section, List.of());
      int shorter = Math.min(before.size(), now.size());
      int head = 0;
      while (head < shorter && before.get(head).equals(now.get(head))) {
        head++;
      }
      int tail = 0;
      while (head + tail < shorter
          && before.get(before.size() - 1 - tail).equals(now.get(now.size() - 1 - tail))) {
        tail++;
      }
      for (Instance row :
          Sets.symmetricDifference(
              new HashSet<>(before.subList(head, before.size() - tail)),
              new HashSet<>(now.subList(head, now.size() - tail)))) {
        changed.add(
            new LsaKey(
                section.type,
                section.area,
                ReplyText.dotted(row.key >>> Integer.SIZE),
                ReplyText.dotted(row.key)));
      }
    }
    return changed;
  }

  private List<Instance> section(String heading) {
    int bracket = heading.indexOf(" (");
    LsaType type = HEADINGS.get(bracket < 0 ? heading : heading.substring(0, bracket));
    return type == null
        ? new ArrayList<>()
        : sections.computeIfAbsent(
            new Section(type, ReplyText.after("(Area", heading)), key -> new ArrayList<>());
  }

  /** A place in the reply. */
  private static final class Cursor {
    private final byte[] text;
    private int at;
    private boolean failed;

    Cursor(byte[] text) {
      this.text = text;
    }

    long address() {
      long address = number(10);
      for (int i = 1; i < 4; i++) {
        expect('.');
        address = address << Byte.SIZE | number(10);
      }
      return address;
    }

    long hex() {
      number(10);
      expect('x');
      return number(16);
    }

    long number(int radix) {
      while (at < text.length && text[at] == ' ') {
        at++;
      }
      int start = at;
      long value = 0;
      for (int digit; at < text.length && (digit = Character.digit(text[at], radix)) >= 0; at++) {
        value = value * radix + digit;
      }
      failed |= at == start;
      return value;
    }

    String line() {
      return new String(text, at, lineEnd() - at, StandardCharsets.ISO_8859_1);
    }

    void skipLine() {
      at = lineEnd() + 1;
    }

    private int lineEnd() {
      int end = at;
      while (end < text.length && text[end] != '\n') {
        end++;
      }
      return end;
    }

    private void expect(char wanted) {
      if (at < text.length && text[at] == wanted) {
        at++;
      } else {
        failed = true;
      }
    }
  }
}
