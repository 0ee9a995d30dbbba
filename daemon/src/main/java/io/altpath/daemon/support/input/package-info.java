/** Reading what users supply: text, quantities, and the error that refuses them. */
@NullMarked
package io.altpath.daemon.support.input;

import org.jspecify.annotations.NullMarked;
