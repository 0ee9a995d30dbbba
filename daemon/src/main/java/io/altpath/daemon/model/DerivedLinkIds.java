package io.altpath.daemon.model;

import com.google.common.hash.Hashing;
import io.altpath.daemon.support.input.InputLimits;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Names the links that have no id after their ends: "a-b", then "a-b#2" and so on. */
public final class DerivedLinkIds {
  private final Set<String> taken;

  /** The last ordinal for each pair of ends, so that parallel links take linear time. */
  private final Map<String, Integer> ordinals = new HashMap<>();

  /** Avoids the ids that are taken, and adds its own to them. */
  public DerivedLinkIds(Set<String> taken) {
    this.taken = taken;
  }

  public String next(String from, String to) {
    String first = id(from, to, 1);
    String id = first;
    while (!taken.add(id)) {
      id = id(from, to, 1 + ordinals.merge(first, 1, Integer::sum));
    }
    return id;
  }

  private static String id(String from, String to, int ordinal) {
    String id = from + "-" + to + (ordinal == 1 ? "" : "#" + ordinal);
    return InputLimits.fitsId(id)
        ? id
        : Hashing.sha256().hashString(id, StandardCharsets.UTF_8).toString().substring(0, 16);
  }
}
