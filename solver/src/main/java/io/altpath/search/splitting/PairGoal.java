package io.altpath.search.splitting;

import io.altpath.route.Pair;
import java.util.List;

/** What a search for pairs is after. It may want less as pairs are offered, but never more. */
interface PairGoal {
  /** Returns where a further pair would be welcome. With no boxes, the search is over. */
  List<CostHopsBox> wanted();

  /** Returns the points whose arcs must stay in the candidate set, for the searches that follow. */
  default List<CostHopsBox> kept() {
    return wanted();
  }

  /** Whether dominated pairs are wanted too, so that every second path of a path must be tried. */
  default boolean wantsDominated() {
    return false;
  }

  /** Takes a pair that meets the constraints and lies in a wanted box. */
  void accept(Pair pair, CostHopsBox point);
}
