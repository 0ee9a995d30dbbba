package io.altpath.daemon.files.graph;

import com.google.common.primitives.Doubles;

/** The attributes of a link in either form of SNDlib, the Survivable Network Design Library. */
final class SndlibLinks {
  static final String CAPACITY = "capacity";
  static final String ROUTING_COST = "cost";
  static final String SETUP_COST = "setup_cost";

  /** These two are of the first module that a design may add. */
  static final String MODULE_CAPACITY = "module_capacity";

  static final String MODULE_COST = "module_cost";

  private SndlibLinks() {}

  static GraphElement link(int line, String id) {
    GraphElement link = new GraphElement(line);
    link.id = id;
    link.declared = GraphElement.Direction.BOTH;
    return link;
  }

  /** Adds a figure, unless it is 0, which SNDlib writes for what an instance does not give. */
  static void add(GraphElement link, String name, String figure) {
    Double value = Doubles.tryParse(figure.strip());
    if (value == null || value != 0) {
      link.add(name, figure);
    }
  }
}
