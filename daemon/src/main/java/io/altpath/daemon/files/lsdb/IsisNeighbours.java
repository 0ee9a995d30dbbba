package io.altpath.daemon.files.lsdb;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpArea;
import io.altpath.daemon.model.igp.IgpLink;
import io.altpath.daemon.model.igp.IgpLink.Direction;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The addresses on this router's own links. An LSP has them only with TE, but steering needs a next
 * hop, and isisd learns those from the hellos.
 */
public record IsisNeighbours(List<Circuit> circuits) {
  public static final String NEIGHBOURS = "show isis neighbor detail";
  public static final String INTERFACES = "show isis interface detail";

  /**
   * An adjacency in one level.
   *
   * @param neighbour its host name, or else its system id
   * @param local the addresses at this end, and {@code remote} those in their subnets at the other
   */
  record Circuit(
      String neighbour,
      boolean backbone,
      boolean lan,
      long metric,
      List<String> local,
      List<String> remote) {}

  /** An entry of either listing. */
  private static final class Listed {
    String name = "";
    String device = "";
    long levels;
    boolean lan;
    final long[] metrics = {-1, -1, -1};
    final List<String> addresses = new ArrayList<>();
  }

  /** Reads the replies to {@link #NEIGHBOURS} and {@link #INTERFACES}. */
  public static IsisNeighbours read(TextFile neighbours, TextFile interfaces) {
    Map<String, Listed> devices = new HashMap<>();
    entries(interfaces, 2).forEach(each -> devices.put(each.device, each));
    List<Listed> adjacent = entries(neighbours, 1);
    adjacent.sort(Comparator.comparing(each -> each.device));
    List<Circuit> circuits = new ArrayList<>();
    for (Listed far : adjacent) {
      Listed near = devices.get(far.device);
      for (int level = 1; level <= 2; level++) {
        if (near != null && (far.levels & level) != 0) {
          circuits.add(circuit(near, far, level));
        }
      }
    }
    return new IsisNeighbours(circuits);
  }

  /** Fills in the addresses that a router's links lack, where it is certain which they are. */
  public AreaLinks complete(AreaLinks area, String self) {
    ListMultimap<List<Circuit>, IgpLink> byCandidates = ArrayListMultimap.create();
    for (IgpLink link : area.links()) {
      if (link.forward().from().id().equals(self) || link.back().from().id().equals(self)) {
        byCandidates.put(
            circuits.stream().filter(each -> fits(each, area.area(), link, self)).toList(), link);
      }
    }
    Map<String, IgpLink> completed = new HashMap<>();
    Multimaps.asMap(byCandidates)
        .forEach(
            (candidates, links) -> {
              // Parallel links that nothing tells apart may take them in any order.
              if (candidates.size() == links.size()
                  && (links.size() == 1 || areAlike(links, self))) {
                for (int i = 0; i < links.size(); i++) {
                  completed.put(links.get(i).id(), complete(links.get(i), self, candidates.get(i)));
                }
              }
            });
    return new AreaLinks(
        area.area(),
        Lists.transform(area.links(), link -> completed.getOrDefault(link.id(), link)),
        area.unpaired());
  }

  private static boolean areAlike(List<IgpLink> links, String self) {
    return links.stream()
            .map(link -> outward(link, self))
            .map(out -> List.of(out.to().id(), out.adjacency().te()))
            .distinct()
            .count()
        == 1;
  }

  private static boolean fits(Circuit circuit, IgpArea area, IgpLink link, String self) {
    Direction out = outward(link, self);
    Direction in = outward(link, out.to().id());
    return circuit.backbone == (area.kind() == IgpArea.Kind.BACKBONE)
        && circuit.lan == (link.lan() != null)
        && circuit.metric == out.adjacency().metric()
        && (circuit.neighbour.equals(out.to().name())
            || circuit.neighbour.equals(SystemIds.format(out.to().systemId())))
        && agree(out.port(), circuit.local)
        && agree(in.port(), circuit.remote);
  }

  private static boolean agree(Port advertised, List<String> addresses) {
    return advertised.addresses().isEmpty()
        || !Collections.disjoint(advertised.addresses(), addresses);
  }

  private static IgpLink complete(IgpLink link, String self, Circuit circuit) {
    UnaryOperator<Direction> completion =
        each -> {
          Set<String> addresses = new LinkedHashSet<>(each.port().addresses());
          addresses.addAll(each.from().id().equals(self) ? circuit.local : circuit.remote);
          return new Direction(
              each.from(),
              each.to(),
              each.adjacency(),
              new Port(List.copyOf(addresses), each.port().index()));
        };
    return new IgpLink(
        link.id(), completion.apply(link.forward()), completion.apply(link.back()), link.lan());
  }

  private static Direction outward(IgpLink link, String router) {
    return link.forward().from().id().equals(router) ? link.forward() : link.back();
  }

  private static Circuit circuit(Listed near, Listed far, int level) {
    List<String> local = new ArrayList<>();
    List<String> remote = new ArrayList<>();
    for (String own : near.addresses) {
      Prefix subnet = ReplyText.prefix(own);
      for (String other : far.addresses) {
        InetAddress address = IpAddresses.parse(other);
        if (IpAddresses.namesOneInterface(address) && subnet.contains(Prefix.of(address))) {
          local.add(IpAddresses.canonical(own.substring(0, own.indexOf('/'))));
          remote.add(IpAddresses.canonical(other));
        }
      }
    }
    return new Circuit(far.name, level == 2, near.lan, near.metrics[level], local, remote);
  }

  /** Reads the entries that are up, each of which begins with a line of this indentation. */
  private static List<Listed> entries(TextFile reply, int indent) {
    List<Listed> entries = new ArrayList<>();
    int[] level = {0};
    ReplyText.forEachLine(
        reply,
        raw -> {
          String line = raw.strip();
          if (!line.isEmpty() && raw.indexOf(line.charAt(0)) == indent) {
            entries.add(new Listed());
            entries.get(entries.size() - 1).name = line;
          }
          if (line.startsWith("Level-")) {
            level[0] = line.startsWith("Level-1") ? 1 : 2;
          } else if (!entries.isEmpty()) {
            read(entries.get(entries.size() - 1), line, level[0]);
          }
        });
    entries.removeIf(each -> each.device.isEmpty());
    return entries;
  }

  private static void read(Listed entry, String line, int level) {
    if (line.startsWith("Interface:") && line.contains("State: Up")) {
      entry.device = ReplyText.after(":", line);
      entry.levels =
          line.contains("Level:") ? ReplyText.whole(ReplyText.after("Level:", line), 3) : 0;
    } else if (line.startsWith("Type:")) {
      entry.lan = ReplyText.after(":", line).equals("lan");
    } else if (line.startsWith("Metric:")) {
      entry.metrics[level] = ReplyText.whole(ReplyText.after(":", line), ReplyText.MAX_UINT32);
    } else if (IpAddresses.isAddress(line.replaceFirst("/\\d+$", "")) && !line.equals(entry.name)) {
      entry.addresses.add(line);
    }
  }
}
