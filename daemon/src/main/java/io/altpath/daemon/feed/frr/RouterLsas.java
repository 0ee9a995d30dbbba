package io.altpath.daemon.feed.frr;

import io.altpath.daemon.files.frr.JsonFields;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Node;
import io.altpath.v1.Topology;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The adjacencies in OSPF's router LSAs. The TE database can keep both edges of a link whose far
 * router has died, so a link counts only if both its routers list it here.
 */
final class RouterLsas {
  private static final String FLUSHED_AGE_SECONDS = "3600";
  private static final int MAX_COST = 0xFFFF;

  /** The OSPF cost of each adjacency, by router, neighbour and the router's address. */
  private final Map<List<String>, Integer> costs = new HashMap<>();

  private final Map<String, Integer> leastCosts = new HashMap<>();
  private final Set<String> routers = new HashSet<>();

  private RouterLsas() {}

  /** Reads what {@code show ip ospf database router json} prints. */
  static RouterLsas read(TextFile file) {
    RouterLsas lsas = new RouterLsas();
    return JsonInput.read(
        file,
        json -> {
          lsas.search(json);
          return lsas;
        });
  }

  /**
   * Drops the routers and links that OSPF does not know, and gives the other links its costs. A
   * router with the maximum cost on all its adjacencies wants no transit traffic (RFC 6987).
   */
  Topology confirm(Topology topology, Warnings warnings) {
    Topology.Builder confirmed = Topology.newBuilder();
    for (Node node : topology.getNodesList()) {
      if (routers.contains(node.getId())) {
        boolean stub = leastCosts.getOrDefault(node.getId(), 0) == MAX_COST;
        confirmed.addNodes(node.toBuilder().setOverloaded(stub));
      }
    }
    for (Link link : topology.getLinksList()) {
      Integer out = cost(link.getFrom(), link.getTo(), link.getAddressesList());
      Integer back = cost(link.getTo(), link.getFrom(), link.getReverse().getAddressesList());
      if (out == null || back == null) {
        warnings.count("link", "dropped, as OSPF has no adjacency there");
      } else {
        Link.Builder costed = link.toBuilder().setIgpMetric(out);
        costed.getReverseBuilder().setIgpMetric(back);
        confirmed.addLinks(costed);
      }
    }
    return confirmed.build();
  }

  private @Nullable Integer cost(String router, String neighbour, List<String> addresses) {
    Integer cost =
        costs.get(List.of(router, neighbour, addresses.isEmpty() ? "" : addresses.get(0)));
    return cost == null ? costs.get(List.of(router, neighbour, "")) : cost;
  }

  /** The LSAs are the only lists, under keys that differ between versions of FRR. */
  private void search(JsonInput json) throws IOException {
    if (json.isArray()) {
      json.elements(() -> readLsa(json));
    } else if (!json.isScalar()) {
      json.fields(name -> search(json));
    }
  }

  private void readLsa(JsonInput json) throws IOException {
    Map<String, String> header = new HashMap<>();
    List<JsonFields> links = new ArrayList<>();
    json.fields(
        name -> {
          switch (name) {
            case "advertisingRouter", "lsaAge" -> header.put(name, json.scalar());
            case "routerLinks" -> json.fields(key -> links.add(JsonFields.read(json)));
            default -> json.skip();
          }
        });
    String router = header.get("advertisingRouter");
    if (router != null && !FLUSHED_AGE_SECONDS.equals(header.get("lsaAge"))) {
      routers.add(router);
      links.forEach(link -> add(router, link));
    }
  }

  private void add(String router, JsonFields link) {
    String address = link.text("routerInterfaceAddress").orElse("");
    // An unnumbered interface gives its index in place of an address.
    String port = address.startsWith("0.") ? "" : address;
    int cost = link.whole("tos0Metric", MAX_COST).orElse(1L).intValue();
    String neighbour = link.text("neighborRouterId").orElse("");
    if (!neighbour.isEmpty()) {
      costs.put(List.of(router, neighbour, port), cost);
      leastCosts.merge(router, cost, Math::min);
    }
  }
}
