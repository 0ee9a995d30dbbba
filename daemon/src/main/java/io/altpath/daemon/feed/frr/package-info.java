/** FRR's traffic-engineering database, from a saved file or live from its vty socket. */
@NullMarked
package io.altpath.daemon.feed.frr;

import org.jspecify.annotations.NullMarked;
