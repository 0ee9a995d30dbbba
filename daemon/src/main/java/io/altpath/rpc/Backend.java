package io.altpath.rpc;

import io.altpath.linkstate.Conductor;
import io.altpath.lookup.Lookups;
import io.altpath.lookup.Planner;
import io.altpath.tables.Tables;
import io.altpath.v1.StatusResponse;
import java.util.function.Supplier;

/** What the calls are answered from. */
public record Backend(
    Conductor conductor,
    Tables tables,
    Lookups lookups,
    Planner planner,
    Supplier<StatusResponse> status) {}
