/** An IGP's link-state database, in terms that OSPF, IS-IS and BGP-LS share. */
@NullMarked
package io.altpath.daemon.model.igp;

import org.jspecify.annotations.NullMarked;
