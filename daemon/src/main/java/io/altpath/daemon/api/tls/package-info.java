/** Mutual TLS, and what each client identity may do. */
@NullMarked
package io.altpath.daemon.api.tls;

import org.jspecify.annotations.NullMarked;
