/** Sources of link state. A source only reports; what all of them need is written here once. */
@NullMarked
package io.altpath.daemon.feed;

import org.jspecify.annotations.NullMarked;
