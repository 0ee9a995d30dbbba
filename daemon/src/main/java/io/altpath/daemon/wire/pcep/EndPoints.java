package io.altpath.daemon.wire.pcep;

import java.net.InetAddress;

/** The addresses that name a path's head end and destination. */
public record EndPoints(InetAddress source, InetAddress destination) {}
