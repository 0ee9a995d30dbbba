/** The load that a traffic matrix puts on each link. */
@NullMarked
package io.altpath.daemon.analysis.load;

import org.jspecify.annotations.NullMarked;
