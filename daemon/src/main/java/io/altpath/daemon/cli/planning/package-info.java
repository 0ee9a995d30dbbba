/** Commands that plan for a traffic matrix, and simulate it. */
@NullMarked
package io.altpath.daemon.cli.planning;

import org.jspecify.annotations.NullMarked;
