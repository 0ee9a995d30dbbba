/** Converts between the API's messages and the model. */
@NullMarked
package io.altpath.daemon.schema;

import org.jspecify.annotations.NullMarked;
