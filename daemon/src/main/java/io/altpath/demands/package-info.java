/** Reads and checks traffic matrices and plans, and writes plans in the schema. */
@NullMarked
package io.altpath.demands;

import org.jspecify.annotations.NullMarked;
