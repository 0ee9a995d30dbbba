package io.altpath.daemon.files.graph;

import com.google.common.base.CharMatcher;
import io.altpath.daemon.files.graph.GraphElement.Direction;
import io.altpath.daemon.files.graph.GraphElement.Scope;
import java.util.Locale;
import javax.xml.stream.XMLStreamException;

/**
 * The label and arrowheads that yEd draws for a node or edge in GraphML. It calls every graph
 * directed, so only the arrowheads tell the way that an edge runs.
 */
final class YedDrawing {
  private String label = "";
  private boolean isEdge;
  private boolean arrowAtSource;
  private boolean arrowAtTarget;

  /** Consumes the current element, which is within a data element. */
  void read(XmlInput xml) throws XMLStreamException {
    String name = xml.name();
    if (name.equals("NodeLabel") || name.equals("EdgeLabel") || name.equals("Label.Text")) {
      offerLabel(xml.text());
      return;
    } else if (name.equals("Label")) {
      offerLabel(xml.attribute("Text", ""));
    } else if (name.equals("Arrows")) {
      readArrows(xml, "source", "target");
    } else if (name.endsWith("EdgeStyle")) { // This and what follows are yEd Live's.
      readArrows(xml, "sourceArrow", "targetArrow");
    } else if (name.endsWith("EdgeStyle.sourceArrow")) {
      arrowAtSource = holdsArrow(xml);
      return;
    } else if (name.endsWith("EdgeStyle.targetArrow")) {
      arrowAtTarget = holdsArrow(xml);
      return;
    }
    while (xml.nextChild()) {
      read(xml);
      xml.nextEntry();
    }
  }

  void addTo(GraphElement element) {
    if (!label.isEmpty()) {
      element.add("label", label, Scope.NESTED);
    }
    if (isEdge) {
      element.drawn = Direction.ofArrows(arrowAtSource, arrowAtTarget);
    }
  }

  private void readArrows(XmlInput xml, String atSource, String atTarget) {
    isEdge = true;
    arrowAtSource = isArrow(xml.attribute(atSource, "none"));
    arrowAtTarget = isArrow(xml.attribute(atTarget, "none"));
  }

  private static boolean holdsArrow(XmlInput xml) throws XMLStreamException {
    boolean found = false;
    while (xml.nextChild()) {
      found |= isArrow(xml.attribute("type", "default"));
      xml.skip();
    }
    return found;
  }

  static boolean isArrow(String shape) {
    return !shape.toLowerCase(Locale.ROOT).matches("(.*\\.)?none}?");
  }

  private void offerLabel(String text) {
    if (label.isEmpty()) {
      label = CharMatcher.whitespace().trimAndCollapseFrom(GraphElement.abridge(text), ' ');
    }
  }
}
