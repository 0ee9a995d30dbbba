package io.altpath.daemon.files.lsdb;

import io.altpath.daemon.model.igp.IgpAdjacency;
import io.altpath.daemon.model.igp.IgpAdjacency.Kind;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.model.igp.IgpPrefix;
import io.altpath.daemon.model.igp.IgpPrefix.RouteType;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.JsonInput;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads what {@code show ip ospf database TYPE json} prints. */
final class OspfJson {
  static final long MAX_AGE_SECONDS = 3600;
  private static final long LS_INFINITY = 0xFF_FFFF;
  private static final int BORDER_BIT = 1;

  final Map<LsaKey, LsaBody> lsas = new LinkedHashMap<>();
  final Set<LsaType> types = EnumSet.noneOf(LsaType.class);

  /** Empty if OSPF does not run. */
  String routerId = "";

  private final JsonInput json;

  private OspfJson(JsonInput json) {
    this.json = json;
  }

  static OspfJson read(TextFile reply) {
    return JsonInput.read(reply, json -> new OspfJson(json).readReply());
  }

  private OspfJson readReply() throws IOException {
    json.fields(
        name -> {
          LsaType type =
              Stream.of(LsaType.values())
                  .filter(each -> each.jsonField.equals(name))
                  .findAny()
                  .orElse(null);
          if (type != null) {
            types.add(type);
            search(type, "");
          } else if (name.equals("routerId")) {
            String id = json.scalar();
            json.withLocation(() -> routerId = routerId(id));
          } else {
            json.skip();
          }
        });
    return this;
  }

  /** The LSAs are in lists, under the id of their area if they have one. */
  private void search(LsaType type, String area) throws IOException {
    if (json.isArray()) {
      if (area.isEmpty() != (type == LsaType.EXTERNAL)) {
        throw json.refuse("these LSAs are not listed by area as expected");
      }
      json.elements(() -> readLsa(type, area));
    } else if (json.isObject()) {
      json.fields(
          name -> {
            String word = ReplyText.word(name, 0);
            search(type, IpAddresses.isAddress(word) ? word : area);
          });
    }
  }

  private void readLsa(LsaType type, String area) throws IOException {
    Fields lsa = new Fields();
    List<Fields> links = new ArrayList<>();
    Set<String> attached = new LinkedHashSet<>();
    json.fields(
        name -> {
          switch (name) {
            case "routerLinks" -> json.fields(key -> links.add(readLink()));
            // FRR misspells it.
            case "attchedRouters", "attachedRouters" ->
                json.fields(
                    router -> {
                      attached.add(router);
                      json.skip();
                    });
            default -> lsa.read(name, json);
          }
        });
    json.withLocation(
        () -> {
          String id = routerId(lsa.text("linkStateId"));
          LsaKey key = new LsaKey(type, area, id, routerId(lsa.text("advertisingRouter")));
          if (lsa.whole("lsaAge", 0xFFFF) != MAX_AGE_SECONDS) {
            body(key, lsa, links, attached).ifPresent(body -> lsas.put(key, body));
          }
        });
  }

  private Fields readLink() throws IOException {
    Fields link = new Fields();
    json.fields(name -> link.read(name, json));
    return link;
  }

  private static Optional<? extends LsaBody> body(
      LsaKey key, Fields lsa, List<Fields> links, Set<String> attached) {
    return switch (key.type()) {
      case ROUTER -> Optional.of(router(lsa, links));
      case NETWORK -> Optional.of(new LsaBody.NetworkLsa(prefix(key, lsa), attached));
      case SUMMARY ->
          finite(lsa, "tos0Metric")
              .map(metric -> new IgpPrefix(prefix(key, lsa), RouteType.INTER_AREA, metric))
              .map(LsaBody.PrefixLsa::new);
      case ASBR_SUMMARY -> finite(lsa, "tos0Metric").map(LsaBody.AsbrLsa::new);
      case EXTERNAL, NSSA_EXTERNAL ->
          finite(lsa, "metric").map(metric -> external(key, lsa, metric));
      case OPAQUE_AREA ->
          key.id().startsWith("8.") && lsa.has("opaqueData")
              ? ExtendedLinkBytes.decode(lsa.text("opaqueData"))
              : Optional.empty();
    };
  }

  private static LsaBody router(Fields lsa, List<Fields> links) {
    List<IgpPrefix> stubs = new ArrayList<>();
    for (Fields link : links) {
      if (link.has("networkAddress")) {
        Prefix prefix = ReplyText.prefix(link.text("networkAddress"), link.text("networkMask"));
        stubs.add(new IgpPrefix(prefix, RouteType.INTRA_AREA, cost(link)));
      }
    }
    return new LsaBody.RouterLsa(
        (lsa.whole("flags", 0xFF) & BORDER_BIT) != 0,
        lsa.text("options").contains("|E|"),
        links.stream()
            .filter(link -> !link.has("networkAddress"))
            .map(link -> link(link, stubs))
            .toList(),
        stubs);
  }

  private static LsaBody.RouterLink link(Fields link, List<IgpPrefix> stubs) {
    boolean lan = link.has("designatedRouterAddress");
    String neighbour = routerId(link.text(lan ? "designatedRouterAddress" : "neighborRouterId"));
    Kind kind =
        lan
            ? Kind.LAN
            : link.text("linkType").contains("Virtual") ? Kind.VIRTUAL : Kind.POINT_TO_POINT;
    String data = link.text("routerInterfaceAddress");
    Prefix host = Prefix.of(IpAddresses.parse(data));
    Prefix subnet =
        stubs.stream()
            .map(IgpPrefix::prefix)
            .filter(
                stub -> stub.length() > 0 && stub.length() < host.length() && stub.contains(host))
            .max(Comparator.comparingInt(Prefix::length))
            .orElse(null);
    return new LsaBody.RouterLink(kind, neighbour, port(ReplyText.ipv4(data)), subnet, cost(link));
  }

  /** An unnumbered interface gives its index in place of an address. */
  static Port port(long linkData) {
    return linkData >>> 24 == 0
        ? new Port(List.of(), linkData)
        : new Port(List.of(ReplyText.dotted(linkData)), 0);
  }

  private static LsaBody external(LsaKey key, Fields lsa, long metric) {
    InetAddress via =
        IpAddresses.parse(
            lsa.text(lsa.has("nssaForwardAddress") ? "nssaForwardAddress" : "forwardAddress"));
    RouteType type =
        lsa.text("metricType").startsWith("E1") ? RouteType.EXTERNAL_1 : RouteType.EXTERNAL_2;
    return new LsaBody.PrefixLsa(
        new IgpPrefix(prefix(key, lsa), type, metric, via.isAnyLocalAddress() ? null : via));
  }

  private static Prefix prefix(LsaKey key, Fields lsa) {
    return ReplyText.prefix(key.id(), lsa.text("networkMask"));
  }

  private static long cost(Fields link) {
    return link.whole("tos0Metric", IgpAdjacency.MAX_OSPF_METRIC);
  }

  private static Optional<Long> finite(Fields lsa, String name) {
    return Optional.of(lsa.whole(name, LS_INFINITY)).filter(metric -> metric < LS_INFINITY);
  }

  static String routerId(String text) {
    return ReplyText.dotted(ReplyText.ipv4(text));
  }

  /** The single values of one object. */
  private static final class Fields {
    private final Map<String, String> values = new HashMap<>();

    void read(String name, JsonInput json) throws IOException {
      if (json.isScalar()) {
        values.put(name, json.scalar());
      } else {
        json.skip();
      }
    }

    boolean has(String name) {
      return values.containsKey(name);
    }

    String text(String name) {
      String value = values.get(name);
      if (value == null) {
        throw new BadInputException(name + " is missing");
      }
      return value;
    }

    long whole(String name, long most) {
      String value = text(name);
      try {
        return ReplyText.whole(value, most);
      } catch (BadInputException e) {
        throw e.at(name);
      }
    }
  }
}
