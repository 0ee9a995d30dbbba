/** The configuration file, and the kinds of value that it shares with the command line. */
@NullMarked
package io.altpath.config;

import org.jspecify.annotations.NullMarked;
