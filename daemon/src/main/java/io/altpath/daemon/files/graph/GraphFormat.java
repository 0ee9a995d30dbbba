package io.altpath.daemon.files.graph;

import io.altpath.daemon.support.input.TextFile;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The formats of graph file, which are told apart by their content. */
public enum GraphFormat {
  GRAPHML,
  GML,
  JSON,
  SNDLIB_NATIVE,
  SNDLIB_XML;

  /** Fields at the top of a JSON graph that altpath's own formats do not have. */
  public static final Set<String> JSON_FIELDS =
      Set.of("directed", "multigraph", "graph", "edges", "adjacency", "elements");

  private static final Pattern GML_START =
      Pattern.compile("(?m)^(?:Creator\\h.{0,200}\\h|\\h*+)graph\\s*+\\[");
  private static final Pattern SNDLIB_START =
      Pattern.compile("(?m)^\\h*+(?:\\?SNDlib|(?:NODES|DEMANDS)\\h*+\\(\\h*+$)");

  /** Recognises a file that is not JSON, or returns null. */
  public static @Nullable GraphFormat ofText(TextFile file) {
    String head = file.head();
    if (head.stripLeading().startsWith("<")) {
      return XmlInput.rootName(file).equals("network") ? SNDLIB_XML : GRAPHML;
    }
    if (SNDLIB_START.matcher(head).find()) {
      return SNDLIB_NATIVE;
    }
    return GML_START.matcher(head).find() ? GML : null;
  }

  /** Streams a file to a visitor. */
  public void read(TextFile file, GraphVisitor visitor) {
    switch (this) {
      case GRAPHML -> GraphMl.read(file, visitor);
      case GML -> Gml.read(file, visitor);
      case JSON -> GraphJson.read(file, visitor);
      case SNDLIB_NATIVE -> SndlibNative.read(file, visitor);
      case SNDLIB_XML -> SndlibXml.read(file, visitor);
    }
  }
}
