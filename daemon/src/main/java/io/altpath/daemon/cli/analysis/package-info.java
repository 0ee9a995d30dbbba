/** Commands that study a network's failures. */
@NullMarked
package io.altpath.daemon.cli.analysis;

import org.jspecify.annotations.NullMarked;
