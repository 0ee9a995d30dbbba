/** The loss model: how many calls a route plan loses, and what each link is worth. */
@NullMarked
package io.altpath.planning.teletraffic;

import org.jspecify.annotations.NullMarked;
