/** Mutual TLS, and what each client identity may do. */
@NullMarked
package io.altpath.access;

import org.jspecify.annotations.NullMarked;
