/** Commands that show, change or generate a topology. */
@NullMarked
package io.altpath.daemon.cli.network;

import org.jspecify.annotations.NullMarked;
