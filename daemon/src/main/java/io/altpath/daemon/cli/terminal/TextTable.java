package io.altpath.daemon.cli.terminal;

import io.altpath.daemon.support.input.SafeText;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Prints aligned columns. A long table goes out a block at a time, so that memory stays bounded; a
 * later block may then widen a column.
 */
public final class TextTable implements AutoCloseable {
  private static final int BLOCK_CHARS = 1 << 20;
  private static final String GAP = "  ";

  private final PrintWriter out;
  private final int[] widths;
  private final BitSet alignedRight = new BitSet();
  private final List<String[]> block = new ArrayList<>();
  private int blockChars;

  /** A heading that starts with '>' aligns its column right. If all are empty, none is printed. */
  public TextTable(PrintWriter out, String... headings) {
    this.out = out;
    this.widths = new int[headings.length];
    Object[] titles = new Object[headings.length];
    for (int i = 0; i < headings.length; i++) {
      alignedRight.set(i, headings[i].startsWith(">"));
      titles[i] = headings[i].substring(alignedRight.get(i) ? 1 : 0);
    }
    if (String.join("", headings).length() > alignedRight.cardinality()) {
      row(titles);
    }
  }

  /** Adds a row. The last cell of a short row runs on over the columns that are left. */
  public void row(Object... values) {
    String[] cells = new String[values.length];
    for (int i = 0; i < cells.length; i++) {
      cells[i] =
          values[i] instanceof Double number
              ? TerminalText.number(number)
              : SafeText.escape(values[i].toString());
      if (isAligned(cells, i)) {
        widths[i] = Math.max(widths[i], TerminalText.width(cells[i]));
      }
      blockChars += cells[i].length() + GAP.length();
    }
    block.add(cells);
    if (blockChars > BLOCK_CHARS) {
      printBlock();
    }
  }

  @Override
  public void close() {
    printBlock();
  }

  private boolean isAligned(String[] cells, int column) {
    return column < cells.length - 1 || (cells.length == widths.length && alignedRight.get(column));
  }

  private void printBlock() {
    for (String[] cells : block) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < cells.length; i++) {
        String padding =
            isAligned(cells, i) ? " ".repeat(widths[i] - TerminalText.width(cells[i])) : "";
        line.append(alignedRight.get(i) ? padding + cells[i] : cells[i] + padding).append(GAP);
      }
      out.println(line.toString().stripTrailing());
    }
    block.clear();
    blockChars = 0;
  }
}
