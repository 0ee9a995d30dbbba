/** The configuration file, and the one place where the daemon is wired together. */
@NullMarked
package io.altpath.server;

import org.jspecify.annotations.NullMarked;
