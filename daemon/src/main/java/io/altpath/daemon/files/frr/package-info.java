/** What FRR prints of its databases. */
@NullMarked
package io.altpath.daemon.files.frr;

import org.jspecify.annotations.NullMarked;
