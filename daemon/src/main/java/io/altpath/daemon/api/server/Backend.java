package io.altpath.daemon.api.server;

import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.ledger.Reservations;
import io.altpath.daemon.output.pcep.PcepServer;
import io.altpath.daemon.policy.PolicyPreview;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.routing.plan.Replanner;
import io.altpath.daemon.routing.table.TableScheduler;
import io.altpath.v1.StatusResponse;
import java.util.List;
import java.util.function.Supplier;

/** What the calls are answered from. */
public record Backend(
    Conductor conductor,
    TableScheduler tables,
    Lookups lookups,
    Replanner planner,
    Reservations reservations,
    Supplier<List<PolicyPreview>> policies,
    Supplier<List<PcepServer>> pce,
    Supplier<StatusResponse> status) {}
