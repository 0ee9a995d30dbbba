package io.altpath.daemon.files.lsdb;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what {@code show isis database} prints, with or without {@code detail}. */
final class LspListing {
  private static final Pattern LEVEL = Pattern.compile("IS-IS Level-([12]) link-state database:");
  private static final Pattern COUNT = Pattern.compile("(\\d+) LSPs");

  private final boolean withBodies;
  private final List<LspHeader> headers = new ArrayList<>();
  private final List<Lsp> lsps = new ArrayList<>();

  private String instance = "";
  private boolean runs;
  private int level;
  private int counted;
  private @Nullable Lsp current;

  private LspListing(TextFile reply, boolean withBodies) {
    this.withBodies = withBodies;
    ReplyText.forEachLine(reply, this::read);
  }

  static List<LspHeader> readHeaders(TextFile reply) {
    return new LspListing(reply, false).headers;
  }

  /** Reads the reply for some LSPs, which has no count at its end. */
  static List<Lsp> readSome(TextFile reply) {
    return new LspListing(reply, true).lsps;
  }

  static List<Lsp> readAll(TextFile reply) {
    LspListing listing = new LspListing(reply, true);
    if (!listing.runs) {
      throw new BadInputException("IS-IS does not run: is 'router isis' configured?")
          .at(reply.name());
    }
    if (listing.counted != listing.lsps.size()) {
      throw new BadInputException("the listing ends too soon").at(reply.name());
    }
    return listing.lsps;
  }

  private void read(String line) {
    String text = line.strip();
    if (text.isEmpty()) {
      return;
    }
    if (line.charAt(0) != ' ') {
      readHeading(text);
    } else if (text.endsWith(" LSPs") && COUNT.matcher(text).matches()) {
      counted += (int) ReplyText.whole(ReplyText.word(text, 0), Integer.MAX_VALUE);
      if (counted != headers.size()) {
        throw new BadInputException("not all of these LSPs could be read");
      }
      current = null;
    } else if (current != null && !current.header.purged()) {
      current.read(text, line.indexOf(text.charAt(0)));
    }
  }

  /** Other lines that start at the margin belong to no TLV that matters. */
  private void readHeading(String line) {
    LspHeader header = level == 0 ? null : LspHeader.parse(instance, level, line);
    if (header != null) {
      headers.add(header);
      if (withBodies) {
        current = new Lsp(header);
        lsps.add(current);
      }
    } else if (line.startsWith("Area ") && line.endsWith(":")) {
      instance = line.substring("Area ".length(), line.length() - 1);
      runs = true;
      current = null;
    } else if (LEVEL.matcher(line).matches()) {
      level = line.contains("Level-1") ? 1 : 2;
      current = null;
    }
  }
}
