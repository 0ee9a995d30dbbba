package io.altpath.daemon.routing.lookup;

import io.altpath.daemon.linkstate.LinkState;
import io.altpath.qos.TrafficClass;

/** An answer, with what it takes to describe its paths: their state and their class. */
public record Computed<T>(T answer, LinkState state, TrafficClass trafficClass) {}
