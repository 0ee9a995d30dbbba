package io.altpath.daemon.files.lsdb;

import com.google.common.collect.Lists;
import io.altpath.daemon.model.igp.AdjacencyPairing;
import io.altpath.daemon.model.igp.AreaLinks;
import io.altpath.daemon.model.igp.IgpTopology;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Topology;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A file of FRR's replies about one IGP, one after another as vtysh prints them. */
public final class SavedReplies {
  private static final Pattern ISIS =
      Pattern.compile(
          "(?m)^(IS-IS Level-[12] link-state database:|Level +System ID +Dynamic Hostname)");
  private static final Pattern OSPF =
      Pattern.compile(
          "(?m)^\\{\\s*\"routerId\": ?\"[\\d.]+\",\\s*\"\\w+(LinkStates|OpaqueLsa)\"|^ +OSPF Router with ID ");

  private SavedReplies() {}

  public static boolean recognises(TextFile file) {
    String head = file.head();
    return ISIS.matcher(head).find() || OSPF.matcher(head).find();
  }

  /** Reads the replies as a topology, which has yet to be resolved. */
  public static Topology read(TextFile file, Warnings warnings) {
    LinkStateDatabase database =
        ISIS.matcher(file.head()).find() ? readIsis(file) : readOspf(file, warnings);
    List<AreaLinks> links = AdjacencyPairing.pair(database);
    IgpTopology converter = new IgpTopology(IgpTopology.DEFAULT_CLASS_TYPE);
    Topology.Builder topology = Topology.newBuilder();
    converter
        .of(database, List.of())
        .nodes()
        .forEach(node -> topology.addNodes(NodeMessages.toMessage(node)));
    converter.statedLinks(links).forEach(link -> topology.addLinks(LinkMessages.toMessage(link)));
    return topology.build();
  }

  private static LinkStateDatabase readIsis(TextFile file) {
    LinkStateDatabase database = IsisDatabase.read(file, file).toDatabase();
    if (database.areas().stream()
        .flatMap(area -> area.routers().stream())
        .allMatch(router -> router.areaAddresses().isEmpty())) {
      throw lacks(file, IsisDatabase.DETAIL);
    }
    return database;
  }

  private static LinkStateDatabase readOspf(TextFile file, Warnings warnings) {
    OspfDatabase database = new OspfDatabase();
    OspfOpaqueText opaque = OspfOpaqueText.read(file);
    database.addAll(opaque.lsas);
    Set<LsaType> types = EnumSet.noneOf(LsaType.class);
    for (OspfJson reply : jsonReplies(file)) {
      types.addAll(reply.types);
      database.addAll(reply.lsas);
    }
    // Without either, links would be missing unnoticed.
    for (LsaType needed : List.of(LsaType.ROUTER, LsaType.NETWORK)) {
      if (!types.contains(needed)) {
        throw lacks(file, needed.command());
      }
    }
    if (opaque.hidesLabels && !types.contains(LsaType.OPAQUE_AREA)) {
      warnings.add(
          "no adjacency labels: FRR 8 gives them only to '"
              + LsaType.OPAQUE_AREA.command()
              + " json'");
    }
    return database.toDatabase();
  }

  /** Each begins with a brace at the margin, and is one line or ends with another there. */
  private static List<OspfJson> jsonReplies(TextFile file) {
    List<StringBuilder> replies = new ArrayList<>();
    ReplyText.forEachLine(
        file,
        new Consumer<>() {
          private int lines;
          private boolean open;

          @Override
          public void accept(String line) {
            boolean starts = line.startsWith("{");
            if (starts) {
              // Blank lines keep the numbers in refusals true.
              replies.add(new StringBuilder("\n".repeat(lines)));
            }
            if (starts || open) {
              replies.get(replies.size() - 1).append(line).append('\n');
              open = starts ? !line.stripTrailing().endsWith("}") : !line.startsWith("}");
            }
            lines++;
          }
        });
    return Lists.transform(
        replies, json -> OspfJson.read(TextFile.of(file.name(), json.toString())));
  }

  private static BadInputException lacks(TextFile file, String command) {
    return new BadInputException("the reply to '" + command + "' is missing").at(file.name());
  }
}
