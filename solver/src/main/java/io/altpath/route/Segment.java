package io.altpath.route;

/**
 * One entry of a path's segment list.
 *
 * @param start the position on the path of the node that reads it
 * @param end the position of the node that it leads to
 * @param isNode whether it is that node's SID, or else the adjacency SID of one link
 */
public record Segment(int start, int end, boolean isNode) {}
