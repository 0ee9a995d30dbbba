/** The commands of an operator's day on a running daemon: drains and events. */
@NullMarked
package io.altpath.daemon.cli.operations;

import org.jspecify.annotations.NullMarked;
