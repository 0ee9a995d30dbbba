package io.altpath.daemon.model;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.List;

/** A range of MPLS labels, as in a segment routing global block. */
public record LabelBlock(int first, int size) {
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
