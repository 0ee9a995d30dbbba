package io.altpath.daemon.model;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.List;
import java.util.OptionalInt;

/** A range of MPLS labels, as in a segment routing global block. */
public record LabelBlock(int first, int size) {
  /** Returns the label for a SID's index, which counts through the blocks in their order. */
  public static OptionalInt label(List<LabelBlock> blocks, long index) {
    long left = index;
    for (LabelBlock block : blocks) {
      if (left < block.size) {
        return OptionalInt.of(block.first + (int) left);
      }
      left -= block.size;
    }
    return OptionalInt.empty();
  }

  /** Returns the index of the first block that overlaps an earlier one, or -1. */
  public static int firstOverlap(List<LabelBlock> blocks) {
    RangeSet<Integer> labels = TreeRangeSet.create();
    for (int i = 0; i < blocks.size(); i++) {
      LabelBlock block = blocks.get(i);
      Range<Integer> range = Range.closedOpen(block.first, block.first + block.size);
      if (labels.intersects(range)) {
        return i;
      }
      labels.add(range);
    }
    return -1;
  }
}
