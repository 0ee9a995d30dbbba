/** Writes a network, its routes and its audit as one HTML page. */
@NullMarked
package io.altpath.daemon.analysis.report;

import org.jspecify.annotations.NullMarked;
