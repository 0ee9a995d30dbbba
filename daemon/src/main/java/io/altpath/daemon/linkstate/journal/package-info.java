/** Keeps link state on disk, for a warm restart. */
@NullMarked
package io.altpath.daemon.linkstate.journal;

import org.jspecify.annotations.NullMarked;
