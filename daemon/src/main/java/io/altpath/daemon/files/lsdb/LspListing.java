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

  final List<Lsp> lsps = new ArrayList<>();

  private String instance = "";
  private boolean runs;
  private int level;
  private int counted;
  private @Nullable Lsp current;

  private LspListing() {}

  /** Reads the reply for some LSPs, which has no count at its end. */
  static LspListing readSome(TextFile reply) {
    LspListing listing = new LspListing();
    ReplyText.forEachLine(reply, listing::read);
    return listing;
  }

  static LspListing readAll(TextFile reply) {
    LspListing listing = readSome(reply);
    if (!listing.runs) {
      throw new BadInputException("IS-IS does not run: is 'router isis' configured?")
          .at(reply.name());
    }
    if (listing.counted != listing.lsps.size()) {
      throw new BadInputException("the listing ends too soon").at(reply.name());
    }
    return listing;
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
      if (counted != lsps.size()) {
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
      current = new Lsp(header);
      lsps.add(current);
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
