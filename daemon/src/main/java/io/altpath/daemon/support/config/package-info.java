/** The configuration file, and the kinds of value that it shares with the command line. */
@NullMarked
package io.altpath.daemon.support.config;

import org.jspecify.annotations.NullMarked;
