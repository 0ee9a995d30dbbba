/** Seeded test networks, after the experiments in the papers. */
@NullMarked
package io.altpath.daemon.analysis.generate;

import org.jspecify.annotations.NullMarked;
