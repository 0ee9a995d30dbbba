package io.altpath.bench.planning;

import java.util.List;

/** The figures that the two papers print. */
final class PublishedResults {
  private PublishedResults() {}

  /**
   * A row of tables 1 to 3 of Martins, Craveirinha, Clímaco and Gomes, "On a bi-dimensional dynamic
   * alternative routing method". A figure printed as under 0.001 is given as 0.001.
   *
   * @param mean MODR-1's blocking by the analytical model, as is {@code worst}
   * @param simulated MODR-1's mean blocking in simulation
   * @param rtnr the mean blocking of Real-Time Network Routing in simulation
   */
  record SixNodes(
      String network, double load, double mean, double worst, double simulated, double rtnr) {}

  /**
   * MOR-S2's result in table 5.5 of Craveirinha, Girão-Silva, Clímaco and Martins, "A hierarchical
   * multiobjective routing model for MPLS networks with two service classes".
   */
  record M1(double alpha, double qosRevenue, double worstMeanBlocking, double bestEffortRevenue) {}

  /** Half of the last decimal that the six-node tables print. */
  static final double ROUNDING = 0.0005;

  static final List<SixNodes> SIX_NODES =
      List.of(
          new SixNodes("a", 1.0, .004, .006, .006, .003),
          new SixNodes("a", 1.1, .030, .055, .033, .041),
          new SixNodes("a", 1.2, .079, .123, .080, .090),
          new SixNodes("a", 1.3, .118, .177, .130, .129),
          new SixNodes("a", 1.4, .158, .242, .174, .167),
          new SixNodes("b", 1.0, .005, .015, .009, .007),
          new SixNodes("b", 1.1, .056, .077, .059, .058),
          new SixNodes("b", 1.2, .113, .136, .116, .111),
          new SixNodes("b", 1.3, .165, .193, .170, .193),
          new SixNodes("b", 1.4, .214, .246, .218, .216),
          new SixNodes("m", 1.0, .001, .001, .001, .001),
          new SixNodes("m", 1.1, .001, .009, .003, .001),
          new SixNodes("m", 1.2, .005, .035, .009, .004),
          new SixNodes("m", 1.3, .019, .076, .028, .027),
          new SixNodes("m", 1.4, .060, .138, .063, .063),
          new SixNodes("m", 1.5, .102, .174, .101, .101),
          new SixNodes("m", 1.6, .133, .361, .137, .138),
          new SixNodes("m", 1.7, .167, .398, .169, .173),
          new SixNodes("m", 1.8, .202, .469, .202, .204));

  static final List<M1> M1 =
      List.of(
          new M1(0.0, 64330.56, .135, 17391.44),
          new M1(0.5, 60097.78, .0962, 17031.62),
          new M1(1.0, 55978.80, .0582, 16509.86));
}
