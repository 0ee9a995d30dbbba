/** The daemon's log: one line an event, in a form that suits a terminal or the journal. */
@NullMarked
package io.altpath.daemon.support.log;

import org.jspecify.annotations.NullMarked;
