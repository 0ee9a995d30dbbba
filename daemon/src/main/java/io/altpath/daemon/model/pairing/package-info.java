/** Makes links of the directions that routers advertise, for every feed and saved database. */
@NullMarked
package io.altpath.daemon.model.pairing;

import org.jspecify.annotations.NullMarked;
