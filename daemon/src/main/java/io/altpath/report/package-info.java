/** Writes a network, its routes and its audit as one HTML page. */
@NullMarked
package io.altpath.report;

import org.jspecify.annotations.NullMarked;
