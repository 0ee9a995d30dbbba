/** Multicriteria routing. */
module io.altpath.solver {
  requires static org.jspecify;
  requires org.agrona;

  exports io.altpath.graph;
  exports io.altpath.qos;
  exports io.altpath.route;
  exports io.altpath.solver;
}
