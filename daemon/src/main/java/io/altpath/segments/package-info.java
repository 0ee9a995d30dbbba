/** What steers a packet along a path: next hops, MPLS labels and SRv6 SIDs. */
@NullMarked
package io.altpath.segments;

import org.jspecify.annotations.NullMarked;
