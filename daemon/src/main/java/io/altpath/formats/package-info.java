/** Reading topology files of every supported format, and writing the native one. */
@NullMarked
package io.altpath.formats;

import org.jspecify.annotations.NullMarked;
