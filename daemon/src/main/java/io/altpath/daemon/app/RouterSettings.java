package io.altpath.daemon.app;

import com.google.common.collect.Maps;
import io.altpath.daemon.feed.bgpls.BgpLsSettings;
import io.altpath.daemon.feed.frr.FrrSettings;
import io.altpath.daemon.feed.measure.MeasureSettings;
import io.altpath.daemon.output.kernel.ForwardingSettings;
import io.altpath.daemon.routing.table.RoutingSettings;
import io.altpath.daemon.support.config.ConfigTable;
import java.util.Optional;
import java.util.Set;

/** The tables that tie the daemon to the router it runs on. */
public record RouterSettings(
    Optional<FrrSettings> frr,
    Optional<BgpLsSettings> bgpls,
    boolean watchesCarrier,
    Optional<ForwardingSettings> forwarding,
    Optional<MeasureSettings> measure) {

  /** The policies whose traffic is counted: those that steer while links are measured. */
  Optional<ForwardingSettings> counted() {
    return forwarding.filter(
        each -> measure.isPresent() && !each.kernel().dryRun() && !each.policies().isEmpty());
  }

  static RouterSettings read(ConfigTable root, RoutingSettings routing) {
    Set<String> ranked =
        Maps.filterValues(routing.classes(), each -> each.split() == null).keySet();
    Optional<FrrSettings> frr = FrrSettings.read(root);
    Optional<ForwardingSettings> forwarding = ForwardingSettings.read(root, ranked);
    Optional<BgpLsSettings> bgpls = BgpLsSettings.read(root);
    if (bgpls.isPresent() && frr.isPresent()) {
      throw root.table("bgpls")
          .refuse("the IGP's topology comes from this or from [frr], not both");
    }
    if (bgpls.isPresent() && forwarding.isPresent()) {
      throw root.table("forwarding")
          .refuse("needs this router's own database, so [frr] and not [bgpls]");
    }
    if (forwarding.isPresent() && frr.isEmpty() && !hasOneSource(routing)) {
      throw root.table("forwarding").refuse("needs [frr], or this router as the only source");
    }
    Optional<MeasureSettings> measure = MeasureSettings.read(root, frr);
    if (measure.isPresent() && frr.isEmpty() && !hasOneSource(routing)) {
      throw root.table("measure").refuse("needs [frr], or this router as the only source");
    }
    boolean onRouter = frr.isPresent() || forwarding.isPresent();
    return new RouterSettings(
        frr, bgpls, root.table("carrier").bool("watch").orElse(onRouter), forwarding, measure);
  }

  private static boolean hasOneSource(RoutingSettings routing) {
    return routing.sources().size() == 1 && !routing.sources().contains(RoutingSettings.EVERY_NODE);
  }
}
