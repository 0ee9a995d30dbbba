package io.altpath.daemon.files.lsdb;

import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.model.igp.IgpAdjacency.Port;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads what {@code show ip ospf database opaque-area} prints: TE, SRGB, MSD and SIDs. */
final class OspfOpaqueText {
  private static final int NODE_FLAG = 0x40;

  final Map<LsaKey, LsaBody> lsas = new LinkedHashMap<>();

  /** Whether this is FRR 8.4, which prints an error in place of each adjacency SID. */
  boolean hidesLabels;

  private String area = "";
  private String id = "";
  private boolean flushed;
  private @Nullable LsaKey key;
  private @Nullable BodyReader body;

  /** Takes the lines after an LSA's header. */
  private interface BodyReader {
    void read(String line);

    @Nullable LsaBody result();
  }

  private OspfOpaqueText() {}

  static OspfOpaqueText read(TextFile reply) {
    OspfOpaqueText text = new OspfOpaqueText();
    ReplyText.forEachLine(reply, line -> text.read(line.strip()));
    text.endLsa();
    return text;
  }

  private void read(String line) {
    if (line.startsWith("Area-Local Opaque-LSA (Area")) {
      endLsa();
      area = OspfJson.routerId(ReplyText.after("(Area", line));
    } else if (line.startsWith("LS age:")) {
      endLsa();
      flushed = number(":", line) == OspfJson.MAX_AGE_SECONDS;
    } else if (line.startsWith("Link State ID:")) {
      id = OspfJson.routerId(ReplyText.after(":", line));
    } else if (line.startsWith("Advertising Router:") && !flushed) {
      key =
          new LsaKey(LsaType.OPAQUE_AREA, area, id, OspfJson.routerId(ReplyText.after(":", line)));
      body =
          switch ((int) (ReplyText.ipv4(id) >>> 24)) {
            case 1 -> new TeReader();
            case 4 -> new RouterInformationReader();
            case 7 -> new ExtendedPrefixReader();
            case 8 -> new ExtendedLinkReader();
            default -> null;
          };
    } else if (line.endsWith("Adjacency SID TLV size: 7(8). Abort!")
        || line.endsWith("Adjacency SID TLV size: 11(12). Abort!")) {
      hidesLabels = true;
    } else if (body != null) {
      body.read(line);
    }
  }

  private void endLsa() {
    LsaBody result = body == null ? null : body.result();
    if (key != null && result != null) {
      lsas.put(key, result);
    }
    body = null;
  }

  private static long number(String label, String line) {
    return ReplyText.whole(ReplyText.after(label, line), ReplyText.MAX_UINT32);
  }

  private static final class TeReader implements BodyReader {
    private final TeLines te = new TeLines();
    private String neighbour = "";

    @Override
    public void read(String line) {
      if (line.startsWith("Link-ID:")) {
        neighbour = ReplyText.after(":", line);
      } else {
        te.read(line);
      }
    }

    @Override
    public @Nullable LsaBody result() {
      return neighbour.isEmpty()
          ? null
          : new LsaBody.TeLsa(neighbour, te.local(), te.remote(), te.figures());
    }
  }

  private static final class RouterInformationReader implements BodyReader {
    private final List<LabelBlock> srgb = new ArrayList<>();
    private OptionalInt msd = OptionalInt.empty();
    private boolean global;
    private long size;

    @Override
    public void read(String line) {
      if (line.endsWith("TLV:")) {
        global = line.contains("Global Range");
      } else if (line.startsWith("Range Size =")) {
        size = number("=", line);
      } else if (line.startsWith("SID Label =") && global) {
        ReplyText.labelBlock(number("=", line), size).ifPresent(srgb::add);
      } else if (line.startsWith("Node Maximum Stack Depth =")) {
        int depth = (int) ReplyText.whole(ReplyText.after("=", line), 255);
        msd = depth == 0 ? msd : OptionalInt.of(depth);
      }
    }

    @Override
    public LsaBody result() {
      return new LsaBody.RouterInformationLsa(srgb, msd);
    }
  }

  private static final class ExtendedPrefixReader implements BodyReader {
    private @Nullable Prefix prefix;
    private @Nullable LsaBody found;
    private boolean intraArea;
    private boolean node;
    private boolean shortestPath;

    @Override
    public void read(String line) {
      if (line.startsWith("Route Type:")) {
        prefix = null;
        intraArea = number(":", line) <= 1;
      } else if (line.startsWith("Flags:") && prefix == null) {
        node = (number(":", line) & NODE_FLAG) != 0;
      } else if (line.startsWith("Address:") && line.contains("/")) {
        prefix = ReplyText.prefix(ReplyText.after(":", line));
      } else if (line.startsWith("Algorithm:")) {
        shortestPath = number(":", line) == 0;
      } else if (line.startsWith("Index:") && prefix != null && intraArea && node && shortestPath) {
        found = new LsaBody.NodeSidLsa(prefix, number(":", line));
      }
    }

    @Override
    public @Nullable LsaBody result() {
      return found;
    }
  }

  private static final class ExtendedLinkReader implements BodyReader {
    private final Map<String, Integer> labels = new HashMap<>();
    private String neighbour = "";
    private Port local = Port.UNKNOWN;
    private String lanNeighbour = "";
    private boolean primary;

    @Override
    public void read(String line) {
      if (line.startsWith("Link ID:")) {
        neighbour = ReplyText.after(":", line);
      } else if (line.startsWith("Link data:")) {
        local = OspfJson.port(ReplyText.ipv4(ReplyText.after(":", line)));
      } else if (line.startsWith("Flags:")) {
        primary = ExtendedLinkBytes.isPrimaryLabel(number(":", line));
        lanNeighbour = "";
      } else if (line.startsWith("Neighbor ID:")) {
        lanNeighbour = ReplyText.after(":", line);
      } else if (line.startsWith("Label:") && primary && ReplyText.isLabel(number(":", line))) {
        labels.putIfAbsent(lanNeighbour, (int) number(":", line));
      }
    }

    @Override
    public LsaBody result() {
      return new LsaBody.ExtendedLinkLsa(neighbour, local, labels);
    }
  }
}
