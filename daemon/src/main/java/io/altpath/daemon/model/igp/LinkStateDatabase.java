package io.altpath.daemon.model.igp;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;

/**
 * What one router knows of its IGP. Flushed and purged advertisements are not in it. Those of a
 * dead router are, as the IGP keeps them until they expire.
 *
 * @param self the id of the router whose database it is, or empty if that is not known
 * @param areas those that it is in. OSPF's are in the order of their ids, and level 2 comes first
 * @param externals OSPF's AS-external prefixes, by the router that advertises them, which may be in
 *     none of these areas
 */
public record LinkStateDatabase(
    Protocol protocol, String self, List<IgpArea> areas, Map<String, List<IgpPrefix>> externals) {
  /** The protocols differ in which of two routes they prefer. */
  public enum Protocol {
    OSPF,
    ISIS
  }

  public LinkStateDatabase {
    areas = List.copyOf(areas);
    externals = ImmutableMap.copyOf(Maps.transformValues(externals, List::copyOf));
  }
}
