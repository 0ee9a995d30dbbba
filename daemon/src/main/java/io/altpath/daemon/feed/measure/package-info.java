/** Measures the delay, loss and load of this router's links, and advertises them. */
@NullMarked
package io.altpath.daemon.feed.measure;

import org.jspecify.annotations.NullMarked;
