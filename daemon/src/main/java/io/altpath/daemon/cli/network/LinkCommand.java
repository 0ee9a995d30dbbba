package io.altpath.daemon.cli.network;

import io.altpath.daemon.cli.options.FlagConverters;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.LinkChange;
import io.altpath.v1.UpdateRequest;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "link",
    header = "Tell the daemon that links are down, up or changed.",
    description =
        "Several links change together or not at all. Every later lookup sees the change.",
    subcommands = {LinkCommand.Down.class, LinkCommand.Up.class, LinkCommand.Set.class},
    footerHeading = "%nExamples:%n",
    footer = {
      "  altpath link down lis-mad",
      "  altpath link set lis-mad --from Lisbon --available 2.5G --delay 4.1"
    })
public final class LinkCommand {
  /** The same change to each of some links. */
  abstract static class LinkUpdate extends UpdateCommand {
    @Parameters(arity = "1..*", paramLabel = "ID", description = "The links.")
    List<String> ids = new ArrayList<>();

    @Option(
        names = "--from",
        order = 10,
        paramLabel = "NODE",
        description = "Only the direction that leaves this node. Default: both.")
    String from = "";

    abstract LinkChange.Builder change();

    @Override
    final UpdateRequest batch() {
      UpdateRequest.Builder batch = UpdateRequest.newBuilder();
      ids.forEach(id -> batch.addLinkChanges(change().setId(id).setFrom(from)));
      return batch.build();
    }

    final String links() {
      return (ids.size() == 1 ? "link " + ids.get(0) : ids.size() + " links")
          + (from.isEmpty() ? "" : " from " + from);
    }
  }

  @Command(name = "down", header = "Fail links. Lookups leave them at once.")
  static final class Down extends LinkUpdate {
    @Override
    LinkChange.Builder change() {
      return LinkChange.newBuilder().setDown(true);
    }

    @Override
    String outcome() {
      return links() + " down";
    }
  }

  @Command(name = "up", header = "Restore links. Routes return to them after the hold-down.")
  static final class Up extends LinkUpdate {
    @Override
    LinkChange.Builder change() {
      return LinkChange.newBuilder().setDown(false);
    }

    @Override
    String outcome() {
      return links() + " up";
    }
  }

  @Command(name = "set", header = "Change links' bandwidth, delay or metric.")
  static final class Set extends LinkUpdate {
    private final LinkChange.Builder given = LinkChange.newBuilder();

    @Option(
        names = "--available",
        order = 1,
        paramLabel = "MBPS",
        converter = FlagConverters.Bandwidth.class,
        description = "Available bandwidth, in Mb/s or as 10G; at most the capacity.")
    void available(double mbps) {
      given.setAvailableMbps(mbps);
    }

    @Option(
        names = "--capacity",
        order = 2,
        paramLabel = "MBPS",
        converter = FlagConverters.Bandwidth.class,
        description = "Capacity.")
    void capacity(double mbps) {
      given.setCapacityMbps(mbps);
    }

    @Option(
        names = "--delay",
        order = 3,
        paramLabel = "MS",
        converter = FlagConverters.Delay.class,
        description = "Delay, in ms or as 500us.")
    void delay(double ms) {
      given.setDelayMs(ms);
    }

    @Option(
        names = "--metric",
        order = 4,
        paramLabel = "N",
        converter = FlagConverters.Unsigned.class,
        description = "TE metric.")
    void metric(int metric) {
      given.setMetric(metric);
    }

    @Override
    LinkChange.Builder change() {
      if (given.build().equals(LinkChange.getDefaultInstance())) {
        throw new BadInputException(
            "nothing to set: give --available, --capacity, --delay or --metric");
      }
      return given.clone();
    }

    @Override
    String outcome() {
      return links() + " changed";
    }
  }
}
