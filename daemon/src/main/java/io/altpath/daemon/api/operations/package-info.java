/** Serves the calls of an operator's day: drains, events and explanations. */
@NullMarked
package io.altpath.daemon.api.operations;

import org.jspecify.annotations.NullMarked;
