package io.altpath.daemon.feed.frr;

import com.google.common.io.CharStreams;
import com.google.common.primitives.Longs;
import io.altpath.daemon.files.frr.TeDatabase;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.support.input.TextFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The IS-IS routers that want no transit traffic, which the TE database does not show. */
final class OverloadBits {
  private static final Pattern OVERLOADED = Pattern.compile("(\\S+)\\.00-00 .* \\d/\\d/1\\s*");
  private static final int PRINTED_NAME_CHARS = 14;

  /** Host names as far as they are printed, or else system ids. */
  private final Set<String> routers = new HashSet<>();

  private OverloadBits() {}

  /** Reads the table of {@code show isis database}; FRR 8's JSON form keeps only its last row. */
  static OverloadBits read(TextFile file) {
    OverloadBits bits = new OverloadBits();
    for (String line : file.read(CharStreams::readLines)) {
      Matcher row = OVERLOADED.matcher(line);
      if (row.matches()) {
        bits.routers.add(row.group(1));
      }
    }
    return bits;
  }

  List<NodeRecord> apply(TeDatabase database) {
    List<NodeRecord> nodes = new ArrayList<>();
    database
        .vertices()
        .forEach(
            (vertexId, node) -> {
              boolean overloaded =
                  routers.contains(printedName(node)) || routers.contains(systemId(vertexId));
              nodes.add(NodeRecord.builder(node.id()).overloaded(overloaded).build().over(node));
            });
    return nodes;
  }

  private static String printedName(NodeRecord node) {
    return node.name().substring(0, Math.min(node.name().length(), PRINTED_NAME_CHARS));
  }

  /** A vertex id is the system id as a number. */
  private static String systemId(String vertexId) {
    Long id = Longs.tryParse(vertexId);
    return id == null
        ? ""
        : String.format("%04x.%04x.%04x", id >>> 32, (id >>> 16) & 0xFFFF, id & 0xFFFF);
  }
}
