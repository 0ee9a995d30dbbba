/** Validating the topology messages, and turning them into the network that the solver searches. */
@NullMarked
package io.altpath.topology;

import org.jspecify.annotations.NullMarked;
