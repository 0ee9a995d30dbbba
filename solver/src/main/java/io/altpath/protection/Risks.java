package io.altpath.protection;

import io.altpath.graph.Link;
import io.altpath.graph.Network;
import io.altpath.graph.Risk;
import io.altpath.route.Path;
import io.altpath.search.Adjacency;
import io.altpath.search.Graph;
import io.altpath.search.Marks;
import java.util.Arrays;
import java.util.Set;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;

/** Numbers a graph's risks densely: its links, then its nodes, then its SRLGs. */
final class Risks {
  private static final int[] NO_GROUPS = {};

  private final Graph graph;
  private final boolean protectsLinks;
  private final boolean protectsNodes;
  private final int firstNode;
  private final int firstGroup;
  private final int[] srlgs;
  private final int[][] groupsOfLink;
  private final IntArrayList[] linksOfGroup;

  Risks(Graph graph, Set<Risk.Kind> kinds) {
    this.graph = graph;
    protectsLinks = kinds.contains(Risk.Kind.LINK);
    protectsNodes = kinds.contains(Risk.Kind.NODE);
    firstNode = graph.links();
    firstGroup = firstNode + graph.nodes();
    Network network = graph.network();
    srlgs =
        network.links().stream()
            .filter(link -> !link.srlgs().isEmpty() && kinds.contains(Risk.Kind.SRLG))
            .flatMapToInt(link -> link.srlgs().stream().mapToInt(Integer::intValue))
            .distinct()
            .sorted()
            .toArray();
    linksOfGroup = new IntArrayList[srlgs.length];
    Arrays.setAll(linksOfGroup, group -> new IntArrayList());
    groupsOfLink = new int[graph.links()][];
    for (int link = 0; link < graph.links(); link++) {
      groupsOfLink[link] = groupsOf(network.link(link));
      for (int group : groupsOfLink[link]) {
        linksOfGroup[group].addInt(link);
      }
    }
  }

  int count() {
    return firstGroup + srlgs.length;
  }

  /** Gives a path's risks of the kinds that are protected. An SRLG may come more than once. */
  void forEachOf(Path path, IntConsumer action) {
    for (int i = 0; i < path.hops(); i++) {
      int link = Network.linkOf(path.arc(i));
      if (protectsLinks) {
        action.accept(link);
      }
      if (protectsNodes && i > 0) {
        action.accept(firstNode + path.node(i));
      }
      if (srlgs.length > 0) {
        for (int group : groupsOfLink[link]) {
          action.accept(firstGroup + group);
        }
      }
    }
  }

  /** Replaces a list and a set with the links that fail with a risk. */
  void linksOf(int risk, IntArrayList list, Marks set) {
    list.clear();
    if (risk < firstNode) {
      list.addInt(risk);
    } else if (risk < firstGroup) {
      addLinks(graph.in(), risk - firstNode, list);
      addLinks(graph.out(), risk - firstNode, list);
    } else {
      IntArrayList members = linksOfGroup[risk - firstGroup];
      for (int i = 0; i < members.size(); i++) {
        list.addInt(members.getInt(i));
      }
    }
    set.clear();
    for (int i = 0; i < list.size(); i++) {
      set.add(list.getInt(i));
    }
  }

  Risk toRisk(int risk) {
    if (risk < firstNode) {
      return new Risk(Risk.Kind.LINK, risk);
    }
    return risk < firstGroup
        ? new Risk(Risk.Kind.NODE, risk - firstNode)
        : new Risk(Risk.Kind.SRLG, srlgs[risk - firstGroup]);
  }

  private int[] groupsOf(Link link) {
    return srlgs.length == 0 || link.srlgs().isEmpty()
        ? NO_GROUPS
        : link.srlgs().stream().mapToInt(srlg -> Arrays.binarySearch(srlgs, srlg)).toArray();
  }

  private static void addLinks(Adjacency arcs, int node, IntArrayList list) {
    for (int edge = arcs.start(node); edge < arcs.end(node); edge++) {
      list.addInt(Network.linkOf(arcs.arc(edge)));
    }
  }
}
