package io.altpath.daemon.feed.frr;

import io.altpath.daemon.files.frr.JsonFields;
import io.altpath.daemon.model.LinkDirection;
import io.altpath.daemon.model.NodeRecord;
import io.altpath.daemon.model.pairing.AdvertisedDirection;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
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
   * Drops the routers that OSPF does not know. One with the maximum cost on all its adjacencies
   * wants no transit traffic (RFC 6987).
   */
  List<NodeRecord> confirmRouters(Collection<NodeRecord> nodes) {
    List<NodeRecord> confirmed = new ArrayList<>();
    for (NodeRecord node : nodes) {
      if (routers.contains(node.id())) {
        boolean stub = leastCosts.getOrDefault(node.id(), 0) == MAX_COST;
        confirmed.add(NodeRecord.builder(node.id()).overloaded(stub).build().over(node));
      }
    }
    return confirmed;
  }

  /** Drops the directions that OSPF does not know, and gives the others its costs. */
  List<AdvertisedDirection> confirmDirections(
      List<AdvertisedDirection> directions, Warnings warnings) {
    List<AdvertisedDirection> confirmed = new ArrayList<>();
    for (AdvertisedDirection each : directions) {
      Integer cost =
          cost(each.near().router(), each.far().router(), each.stated().values().addresses());
      if (cost == null) {
        warnings.count("edge", "dropped, as OSPF has no adjacency there");
      } else {
        confirmed.add(each.with(LinkDirection.builder().igpMetric(cost).build()));
      }
    }
    return confirmed;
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
