/** The configuration file, and the one place where the daemon is wired together. */
@NullMarked
package server;

import org.jspecify.annotations.NullMarked;
