package io.altpath.daemon.linkstate.events;

import io.altpath.daemon.model.LinkRecord;
import io.altpath.daemon.model.NodeRecord;
import java.util.List;

/** What one command did to the effective nodes and links. */
public record Changes(List<Change<NodeRecord>> nodes, List<Change<LinkRecord>> links) {}
