/** IP addresses and prefixes. */
@NullMarked
package io.altpath.daemon.support.net;

import org.jspecify.annotations.NullMarked;
