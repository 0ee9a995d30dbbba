package io.altpath.daemon.feed.frr;

import static java.util.stream.Collectors.joining;

import io.altpath.daemon.files.lsdb.IsisDatabase;
import io.altpath.daemon.files.lsdb.LsaIndex;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Prints a network as router 1's ospfd and isisd would. Router N has the id 10.255.0.N. */
final class IgpSample {
  private static final Pattern ONE_LSA =
      Pattern.compile("show ip ospf database (router|opaque-area)(?: ([\\d.]+))?(?: json)?");

  /** One router's side of a link. A delay of 0 is not advertised. */
  private record Side(int from, int to, String local, String remote, int delayUs, int groups) {}

  private final TreeSet<Integer> routers = new TreeSet<>();
  private final List<Side> sides = new ArrayList<>();
  private int cost = 10;
  private int overloaded;
  private int refreshes;

  /** The square 1-2-4-3. */
  static IgpSample square() {
    return new IgpSample().link(1, 2).link(2, 4).link(1, 3).link(3, 4);
  }

  static String id(int a, int b) {
    return "10.0.%d%d.%d-10.0.%d%d.%d".formatted(a, b, a, a, b, b);
  }

  IgpSample router(int n) {
    routers.add(n);
    return this;
  }

  IgpSample cost(int value) {
    cost = value;
    return this;
  }

  IgpSample overloaded(int router) {
    overloaded = router;
    return this;
  }

  /** Reissues every advertisement as it is. */
  IgpSample refreshed() {
    refreshes++;
    return this;
  }

  IgpSample link(int a, int b) {
    return link(a, b, 0, 0);
  }

  IgpSample link(int a, int b, int delayUs, int groups) {
    String subnet = "10.0." + a + b + ".";
    sides.add(new Side(a, b, subnet + a, subnet + b, delayUs, groups));
    sides.add(new Side(b, a, subnet + b, subnet + a, delayUs, groups));
    return router(a).router(b);
  }

  IgpSample edge(int from, int to, String local, String remote) {
    sides.add(new Side(from, to, local, remote, 0, 0));
    return router(from).router(to);
  }

  IgpSample withoutEdge(int from, int to) {
    sides.removeIf(side -> side.from == from && side.to == to);
    return this;
  }

  IgpSample withoutRouter(int n) {
    routers.remove(n);
    sides.removeIf(side -> side.from == n);
    return this;
  }

  IgpSample shuffled(long seed) {
    Collections.shuffle(sides, new Random(seed));
    return this;
  }

  /** Returns null for a command that it does not know. */
  String reply(String command) {
    Matcher lsa = ONE_LSA.matcher(command);
    if (lsa.matches()) {
      Predicate<Integer> asked = n -> lsa.group(2) == null || lsa.group(2).equals("10.255.0." + n);
      return lsa.group(1).equals("router")
          ? "{'routerId': '10.255.0.1', 'routerLinkStates': {'areas': {'0.0.0.0': [%s]}}}"
              .formatted(routers.stream().filter(asked).map(this::routerLsa).collect(joining(",")))
              .replace('\'', '"')
          : "  Area-Local Opaque-LSA (Area 0.0.0.0)\n"
              + sides.stream()
                  .filter(side -> lsa.group(2) == null || lsa.group(2).equals(teId(side)))
                  .map(IgpSample::teLsa)
                  .collect(joining());
    }
    if (command.startsWith(IsisDatabase.DETAIL + " ")) {
      return listing(lsp(command.charAt(command.indexOf(".00-00") - 1) - '0'));
    }
    String count = "    " + routers.size() + " LSPs\n";
    return switch (command) {
      case OspfCopy.COUNTERS ->
          "   Number of router LSA 4. Checksum Sum " + all(this::routerLsa).hashCode() + refreshes;
      case LsaIndex.COMMAND -> lsaIndex();
      case IsisCopy.COUNTERS -> "     L2 LSP: " + all(this::header).hashCode();
      case IsisDatabase.INDEX -> listing(all(this::header) + count);
      case IsisDatabase.DETAIL -> listing(all(this::lsp) + count);
      case IsisDatabase.HOSTNAMES ->
          all(n -> "%s 0000.0000.000%d r%d\n".formatted(n == 1 ? "     *" : "2     ", n, n));
      default -> command.endsWith(" json") ? "{\"routerId\": \"10.255.0.1\"}" : null;
    };
  }

  private String all(Function<Integer, String> part) {
    return routers.stream().map(part).collect(joining());
  }

  private Stream<Side> sidesOf(int router) {
    return sides.stream().filter(side -> side.from == router);
  }

  private String version(String content) {
    return "0x%08x 0x%04x".formatted(content.hashCode(), refreshes);
  }

  private String lsaIndex() {
    return "   Router Link States (Area 0.0.0.0)\n"
        + all(n -> "10.255.0.%d  10.255.0.%d  5 %s 2\n".formatted(n, n, version(routerLsa(n))))
        + "   Area-Local Opaque-LSA (Area 0.0.0.0)\n"
        + sides.stream()
            .map(
                side ->
                    "%s 10.255.0.%d 5 %s\n".formatted(teId(side), side.from, version(teLsa(side))))
            .collect(joining());
  }

  private String routerLsa(int n) {
    String link =
        ", 'link%d': {'linkType': 'another Router', 'neighborRouterId': '10.255.0.%d',"
            + " 'routerInterfaceAddress': '%s', 'tos0Metric': %d}";
    return ("{'lsaAge': 5, 'options': '|E|', 'flags': 0, 'linkStateId': '10.255.0.N',"
            + " 'advertisingRouter': '10.255.0.N', 'routerLinks': {'stub': {'networkAddress':"
            + " '10.255.0.N', 'networkMask': '255.255.255.255', 'tos0Metric': 0}%s}}")
        .replace(".N", "." + n)
        .formatted(
            sidesOf(n)
                .map(side -> link.formatted(side.to, side.to, side.local, cost))
                .collect(joining()));
  }

  private static String teId(Side side) {
    return "1.0.0." + side.to;
  }

  private static String teLsa(Side side) {
    return """
          LS age: 5
          Link State ID: %s (Area-Local Opaque-Type/ID)
          Advertising Router: 10.255.0.%d
          Link-ID: 10.255.0.%d
          Local Interface IP Address(es): 1
            #0: %s
          Resource class/color: 0x%x
        %s"""
        .formatted(teId(side), side.from, side.to, side.local, side.groups, delay(side));
  }

  private static String delay(Side side) {
    return side.delayUs == 0
        ? ""
        : "    Normal Average Link Delay: " + side.delayUs + " (micro-sec)\n";
  }

  private static String listing(String lsps) {
    return "Area LAB:\nIS-IS Level-2 link-state database:\n" + lsps;
  }

  private String header(int n) {
    return "r%d.00-00  %s  99  %s  1100  0/0/%d\n"
        .formatted(n, n == 1 ? "*" : " ", version(tlvs(n)), n == overloaded ? 1 : 0);
  }

  private String lsp(int n) {
    return header(n) + tlvs(n);
  }

  private String tlvs(int n) {
    String own =
        """
          Protocols Supported: IPv4
          Area Address: 49.0001
          Hostname: rN
          TE Router ID: 10.255.0.N
          Extended IP Reachability: 10.255.0.N/32 (Metric: 0)
        """;
    String neighbour =
        """
          Extended Reachability: 0000.0000.000%d.00 (Metric: %d)
            Admin Group: 0x%x
            Local Interface IP Address(es): %s
            Remote Interface IP Address(es): %s
        %s""";
    return own.replace("N", "" + n)
        + sidesOf(n)
            .map(
                side ->
                    neighbour.formatted(
                        side.to, cost, side.groups, side.local, side.remote, delay(side)))
            .collect(joining());
  }
}
