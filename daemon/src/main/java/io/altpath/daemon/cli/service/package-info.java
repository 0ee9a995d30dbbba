/** Commands that run the daemon and check on it. */
@NullMarked
package io.altpath.daemon.cli.service;

import org.jspecify.annotations.NullMarked;
