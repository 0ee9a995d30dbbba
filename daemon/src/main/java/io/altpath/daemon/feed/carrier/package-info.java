/** Fails the router's own links as soon as their interfaces lose carrier. */
@NullMarked
package io.altpath.daemon.feed.carrier;

import org.jspecify.annotations.NullMarked;
