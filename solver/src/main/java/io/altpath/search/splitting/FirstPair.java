package io.altpath.search.splitting;

import io.altpath.route.Pair;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Wants any one pair in a box. */
final class FirstPair implements PairGoal {
  private final List<CostHopsBox> box;
  private @Nullable Pair found;

  FirstPair(CostHopsBox box) {
    this.box = List.of(box);
  }

  @Nullable Pair found() {
    return found;
  }

  @Override
  public List<CostHopsBox> wanted() {
    return found == null ? box : List.of();
  }

  @Override
  public List<CostHopsBox> kept() {
    return box;
  }

  @Override
  public void accept(Pair pair, CostHopsBox point) {
    found = pair;
  }
}
