package io.altpath.search.splitting;

import io.altpath.route.Pair;
import java.util.List;

/** What a search for pairs is after. It may want less as pairs are offered, but never more. */
interface PairGoal {
  /** Returns where a further pair would be welcome. With no corners, the search is over. */
  List<Corner> wanted();

  /** Returns the points whose arcs must stay in the corridor, for the searches that follow. */
  default List<Corner> kept() {
    return wanted();
  }

  /** Whether dominated pairs are wanted too, so that every partner of a path must be tried. */
  default boolean wantsDominated() {
    return false;
  }

  /** Takes a pair that meets the needs and lies in a wanted corner. */
  void accept(Pair pair, Corner point);
}
