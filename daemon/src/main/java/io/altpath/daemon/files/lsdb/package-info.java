/**
 * What FRR 8.4 to 10 print of the IGP's own database. A reply can hold a password, so no message
 * quotes a line of one.
 */
@NullMarked
package io.altpath.daemon.files.lsdb;

import org.jspecify.annotations.NullMarked;
