/** Multicriteria routing. */
module io.altpath.solver {
  requires transitive org.jspecify;
  requires org.agrona;

  exports io.altpath.graph;
  exports io.altpath.planning;
  exports io.altpath.qos;
  exports io.altpath.route;
  exports io.altpath.simulation;
  exports io.altpath.solver;
  exports io.altpath.traffic;
}
