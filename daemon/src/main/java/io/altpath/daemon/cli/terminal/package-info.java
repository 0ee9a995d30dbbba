/** Printing for people, and exit statuses. */
@NullMarked
package io.altpath.daemon.cli.terminal;

import org.jspecify.annotations.NullMarked;
