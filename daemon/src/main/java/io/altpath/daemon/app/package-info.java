/** The configuration file, and the one place where the daemon is wired together. */
@NullMarked
package io.altpath.daemon.app;

import org.jspecify.annotations.NullMarked;
