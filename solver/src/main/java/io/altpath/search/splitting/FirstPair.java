package io.altpath.search.splitting;

import io.altpath.route.Pair;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Wants any one pair in a corner. */
final class FirstPair implements PairGoal {
  private final List<Corner> corner;
  private @Nullable Pair found;

  FirstPair(Corner corner) {
    this.corner = List.of(corner);
  }

  @Nullable Pair found() {
    return found;
  }

  @Override
  public List<Corner> wanted() {
    return found == null ? corner : List.of();
  }

  @Override
  public List<Corner> kept() {
    return corner;
  }

  @Override
  public void accept(Pair pair, Corner point) {
    found = pair;
  }
}
