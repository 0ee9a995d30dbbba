package io.altpath.planning.heuristics;

import java.util.Locale;

/** A way of planning. */
public enum PlanMethod {
  /** Evaluates the starting plan. */
  NONE,
  /** MODR-1, by Martins, Craveirinha, Clímaco and Gomes. */
  MODR,
  /** MOR-S2, by Craveirinha, Girão-Silva, Clímaco and Martins. */
  MOR_S2,
  /** Simulated annealing, guided by implied costs. Only this method applies {@link PlanLimits}. */
  SEARCH;

  /** Returns the name that users write, such as "mor-s2". */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
