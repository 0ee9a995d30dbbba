package io.altpath.daemon.api.server;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.routing.lookup.Planner;
import io.altpath.daemon.routing.table.Tables;
import io.altpath.v1.StatusResponse;
import java.util.function.Supplier;

/** What the calls are answered from. */
public record Backend(
    Conductor conductor,
    Tables tables,
    Lookups lookups,
    Planner planner,
    Supplier<StatusResponse> status) {}
