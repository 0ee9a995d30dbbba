/** Flags that several commands share. */
@NullMarked
package io.altpath.daemon.cli.options;

import org.jspecify.annotations.NullMarked;
