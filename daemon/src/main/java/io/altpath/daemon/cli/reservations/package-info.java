/** The commands that admit, release and list calls. */
@NullMarked
package io.altpath.daemon.cli.reservations;

import org.jspecify.annotations.NullMarked;
