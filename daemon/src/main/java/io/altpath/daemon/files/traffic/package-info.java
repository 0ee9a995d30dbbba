/** Reads and checks traffic matrices and plans, and writes plans in the schema. */
@NullMarked
package io.altpath.daemon.files.traffic;

import org.jspecify.annotations.NullMarked;
