/** Fails the router's own links as soon as their interfaces lose carrier. */
@NullMarked
package io.altpath.carrier;

import org.jspecify.annotations.NullMarked;
