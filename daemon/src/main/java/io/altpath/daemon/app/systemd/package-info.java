/** Telling systemd that the daemon is ready, and that it is still at work. */
@NullMarked
package io.altpath.daemon.app.systemd;

import org.jspecify.annotations.NullMarked;
