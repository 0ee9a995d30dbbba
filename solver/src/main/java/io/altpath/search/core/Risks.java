package io.altpath.search.core;

import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.route.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;

/** Numbers a graph's risks densely: its links, then its nodes, then its SRLGs. */
public final class Risks {
  private static final int[] NO_GROUPS = {};

  private final SearchGraph graph;
  private final boolean countsLinks;
  private final boolean countsNodes;
  private final int firstNode;
  private final int firstGroup;
  private final int[] srlgs;
  private final int[][] groupsOfLink;
  private final IntArrayList[] linksOfGroup;

  public Risks(SearchGraph graph, Set<Risk.Kind> kinds) {
    this.graph = graph;
    countsLinks = kinds.contains(Risk.Kind.LINK);
    countsNodes = kinds.contains(Risk.Kind.NODE);
    firstNode = graph.links();
    firstGroup = firstNode + graph.nodes();
    Network network = graph.network();
    srlgs = kinds.contains(Risk.Kind.SRLG) ? srlgsOf(network) : NO_GROUPS;
    linksOfGroup = new IntArrayList[srlgs.length];
    Arrays.setAll(linksOfGroup, group -> new IntArrayList());
    groupsOfLink = new int[srlgs.length == 0 ? 0 : graph.links()][];
    for (int link = 0; link < groupsOfLink.length; link++) {
      groupsOfLink[link] = groupsOf(network.link(link));
      for (int group : groupsOfLink[link]) {
        linksOfGroup[group].addInt(link);
      }
    }
  }

  public int count() {
    return firstGroup + srlgs.length;
  }

  /** Gives a path's risks of the chosen kinds. An SRLG may come more than once. */
  public void forEachOf(Path path, IntConsumer action) {
    for (int i = 0; i < path.hops(); i++) {
      forEachOf(path.arc(i), i < path.hops() - 1, action);
    }
  }

  /** Gives the risks that one arc adds to a path, with its head if the path goes on from there. */
  public void forEachOf(int arc, boolean goesOn, IntConsumer action) {
    int link = Network.linkOf(arc);
    if (countsLinks) {
      action.accept(link);
    }
    if (countsNodes && goesOn) {
      action.accept(firstNode + graph.network().head(arc));
    }
    if (srlgs.length > 0) {
      for (int group : groupsOfLink[link]) {
        action.accept(firstGroup + group);
      }
    }
  }

  /**
   * Writes the risks of the chosen kinds of a path that is a range of arcs, each once, and returns
   * how many there are.
   *
   * @param seen overwritten
   * @param at where to write the first
   */
  public int list(int[] arcs, int start, int end, StampedIntSet seen, int[] into, int at) {
    Network network = graph.network();
    int links = countsLinks ? end - start : 0;
    int nodes = countsNodes ? end - start - 1 : 0;
    for (int i = 0; i < links; i++) {
      into[at + i] = Network.linkOf(arcs[start + i]);
    }
    for (int i = 0; i < nodes; i++) {
      into[at + links + i] = ofNode(network.head(arcs[start + i]));
    }
    int count = links + nodes;
    seen.clear();
    for (int i = start; i < end && srlgs.length > 0; i++) {
      for (int group : groupsOfLink[Network.linkOf(arcs[i])]) {
        if (!seen.has(firstGroup + group)) {
          seen.add(firstGroup + group);
          into[at + count++] = firstGroup + group;
        }
      }
    }
    return count;
  }

  /** The most risks that a loopless path can have. */
  public int mostOfPath() {
    return 2 * graph.nodes() + srlgs.length;
  }

  public int ofNode(int node) {
    return firstNode + node;
  }

  /** Writes a mark at each risk of a path that is a range of arcs, whatever its kind. */
  public void mark(int[] arcs, int start, int end, int[] marks, int mark) {
    Network network = graph.network();
    for (int i = start; i < end; i++) {
      int arc = arcs[i];
      marks[Network.linkOf(arc)] = mark;
      marks[firstNode + network.head(arc)] = mark;
    }
    for (int i = start; i < end && srlgs.length > 0; i++) {
      for (int group : groupsOfLink[Network.linkOf(arcs[i])]) {
        marks[firstGroup + group] = mark;
      }
    }
  }

  /** Gives the links that fail with a risk, some perhaps twice. */
  public void forEachLink(int risk, IntConsumer action) {
    if (risk < firstNode) {
      action.accept(risk);
    } else if (risk < firstGroup) {
      forEachLink(graph.in(), risk - firstNode, action);
      forEachLink(graph.out(), risk - firstNode, action);
    } else {
      linksOfGroup[risk - firstGroup].forEachInt(action);
    }
  }

  public Risk toRisk(int risk) {
    return new Risk(kind(risk), index(risk));
  }

  public Risk.Kind kind(int risk) {
    return risk < firstNode ? Risk.Kind.LINK : risk < firstGroup ? Risk.Kind.NODE : Risk.Kind.SRLG;
  }

  /** Returns a risk's {@link Risk#index}. */
  public int index(int risk) {
    return risk < firstNode
        ? risk
        : risk < firstGroup ? risk - firstNode : srlgs[risk - firstGroup];
  }

  private static int[] srlgsOf(Network network) {
    IntStream.Builder all = IntStream.builder();
    for (int link = 0; link < network.links().size(); link++) {
      List<Integer> ofLink = network.link(link).srlgs();
      for (int i = 0; i < ofLink.size(); i++) {
        all.add(ofLink.get(i));
      }
    }
    return all.build().distinct().sorted().toArray();
  }

  private int[] groupsOf(Link link) {
    return link.srlgs().isEmpty()
        ? NO_GROUPS
        : link.srlgs().stream().mapToInt(srlg -> Arrays.binarySearch(srlgs, srlg)).toArray();
  }

  private static void forEachLink(Adjacency arcs, int node, IntConsumer action) {
    for (int edge = arcs.start(node); edge < arcs.end(node); edge++) {
      action.accept(Network.linkOf(arcs.arc(edge)));
    }
  }
}
