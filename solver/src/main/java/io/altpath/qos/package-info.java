/** What a class of traffic asks of its paths. */
@NullMarked
package io.altpath.qos;

import org.jspecify.annotations.NullMarked;
