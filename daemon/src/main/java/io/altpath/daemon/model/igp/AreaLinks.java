package io.altpath.daemon.model.igp;

import java.util.List;

/**
 * An area with its adjacencies paired into links.
 *
 * @param unpaired adjacencies that the IGP forwards over although they belong to no link: virtual
 *     links, and parallel links while their ends do not list the same ones
 */
public record AreaLinks(IgpArea area, List<IgpLink> links, List<IgpLink.Direction> unpaired) {
  public AreaLinks {
    links = List.copyOf(links);
    unpaired = List.copyOf(unpaired);
  }
}
