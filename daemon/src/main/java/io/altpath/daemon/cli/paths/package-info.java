/** Commands that ask for paths. */
@NullMarked
package io.altpath.daemon.cli.paths;

import org.jspecify.annotations.NullMarked;
