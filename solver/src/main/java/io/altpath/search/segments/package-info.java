/** Writes paths as segment lists, and searches within a limit on their length. */
@NullMarked
package io.altpath.search.segments;

import org.jspecify.annotations.NullMarked;
