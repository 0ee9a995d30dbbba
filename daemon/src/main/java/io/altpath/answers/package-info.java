/** Turns the schema's classes into the solver's, and the solver's answers into the schema's. */
@NullMarked
package io.altpath.answers;

import org.jspecify.annotations.NullMarked;
