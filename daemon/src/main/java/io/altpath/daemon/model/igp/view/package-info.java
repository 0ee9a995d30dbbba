/**
 * Where the routers send a packet, and to which neighbours it may be steered. Hold-downs, drains
 * and load have no part in this, since the routers do not know of them.
 */
@NullMarked
package io.altpath.daemon.model.igp.view;

import org.jspecify.annotations.NullMarked;
