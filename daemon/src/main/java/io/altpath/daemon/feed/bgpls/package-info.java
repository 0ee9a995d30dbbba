/** Takes the topology from routers by BGP-LS. */
@NullMarked
package io.altpath.daemon.feed.bgpls;

import org.jspecify.annotations.NullMarked;
