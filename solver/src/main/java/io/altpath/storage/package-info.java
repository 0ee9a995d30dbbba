/** The containers that a network is kept in. */
@NullMarked
package io.altpath.storage;

import org.jspecify.annotations.NullMarked;
