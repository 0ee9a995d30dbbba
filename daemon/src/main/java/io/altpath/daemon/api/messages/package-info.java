/** Converts between the API's requests and responses and the queries and results of routing. */
@NullMarked
package io.altpath.daemon.api.messages;

import org.jspecify.annotations.NullMarked;
