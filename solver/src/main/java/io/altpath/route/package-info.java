/** The answers: paths, ranked routes and two-path splits. */
@NullMarked
package io.altpath.route;

import org.jspecify.annotations.NullMarked;
