/** The commands that change link state, which the conductor applies and the journal records. */
@NullMarked
package io.altpath.daemon.model.commands;

import org.jspecify.annotations.NullMarked;
