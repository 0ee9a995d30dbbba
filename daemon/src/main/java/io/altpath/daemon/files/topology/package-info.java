/** Reading topology files of every supported format, and writing the native one. */
@NullMarked
package io.altpath.daemon.files.topology;

import org.jspecify.annotations.NullMarked;
