package io.altpath.daemon.cli;

import io.altpath.daemon.cli.analysis.AuditCommand;
import io.altpath.daemon.cli.analysis.ImpactCommand;
import io.altpath.daemon.cli.analysis.ReportCommand;
import io.altpath.daemon.cli.network.GenerateCommand;
import io.altpath.daemon.cli.network.LinkCommand;
import io.altpath.daemon.cli.network.NodeCommand;
import io.altpath.daemon.cli.network.TopologyCommand;
import io.altpath.daemon.cli.operations.DrainCommand;
import io.altpath.daemon.cli.operations.EventsCommand;
import io.altpath.daemon.cli.operations.UndrainCommand;
import io.altpath.daemon.cli.options.IneffectiveFlags;
import io.altpath.daemon.cli.paths.ExplainCommand;
import io.altpath.daemon.cli.paths.LookupCommand;
import io.altpath.daemon.cli.paths.ParetoCommand;
import io.altpath.daemon.cli.paths.RoutesCommand;
import io.altpath.daemon.cli.paths.SplitCommand;
import io.altpath.daemon.cli.paths.WatchCommand;
import io.altpath.daemon.cli.planning.PlanCommand;
import io.altpath.daemon.cli.planning.SimulateCommand;
import io.altpath.daemon.cli.planning.TrafficCommand;
import io.altpath.daemon.cli.reservations.ReleaseCommand;
import io.altpath.daemon.cli.reservations.ReservationsCommand;
import io.altpath.daemon.cli.reservations.ReserveCommand;
import io.altpath.daemon.cli.service.CheckConfigCommand;
import io.altpath.daemon.cli.service.PeersCommand;
import io.altpath.daemon.cli.service.ServeCommand;
import io.altpath.daemon.cli.service.StatusCommand;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.Quantity;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The top of the command tree, and the list of commands. */
@Command(
    name = "altpath",
    versionProvider = Commands.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    description = "Ranks QoS-constrained paths, and has the answer to a failure before it happens.",
    footer = {
      "",
      "Start with 'altpath demo'. 'altpath COMMAND --help' has examples.",
      "",
      "Exit status: 0 done; 1 no path, or a finding of audit --fail-on; 2 bad usage or input;",
      "3 daemon unreachable, overloaded or denying access."
    })
public final class Commands {
  /** In the order of the help. */
  private static final List<Class<?>> ALL =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          CheckConfigCommand.class,
          RoutesCommand.class,
          ParetoCommand.class,
          SplitCommand.class,
          ImpactCommand.class,
          AuditCommand.class,
          ReportCommand.class,
          LookupCommand.class,
          ExplainCommand.class,
          LinkCommand.class,
          NodeCommand.class,
          DrainCommand.class,
          UndrainCommand.class,
          StatusCommand.class,
          PeersCommand.class,
          EventsCommand.class,
          WatchCommand.class,
          ReserveCommand.class,
          ReleaseCommand.class,
          ReservationsCommand.class,
          PlanCommand.class,
          SimulateCommand.class,
          TrafficCommand.class,
          TopologyCommand.class,
          GenerateCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = Integer.MAX_VALUE,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Commands() {}

  /** Returns the whole tree, from which help, manual pages and shell completion are made. */
  public static CommandLine all() {
    return tree(ALL);
  }

  /** Returns enough of the tree for these arguments: building all of it slows every start. */
  static CommandLine treeFor(String[] args) {
    String first = args.length == 0 ? "" : args[0];
    if (first.equals("--version")) {
      return tree(List.of());
    }
    for (Class<?> command : ALL) {
      if (command.getAnnotation(Command.class).name().equals(first)) {
        return tree(List.of(command));
      }
    }
    return all();
  }

  private static CommandLine tree(List<Class<?>> commands) {
    CommandLine top = new CommandLine(new Commands());
    commands.forEach(top::addSubcommand);
    top.registerConverter(ListenAddress.class, ListenAddress::parse);
    top.registerConverter(Duration.class, Quantity::duration);
    style(top);
    // An id may begin with @.
    return top.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static void style(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    IneffectiveFlags.hide(spec);
    spec.usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(28)
        .descriptionHeading(spec.usageMessage().description().length == 0 ? "" : "%n")
        .parameterListHeading("%n")
        .optionListHeading("%nOptions:%n")
        .commandListHeading("%nCommands:%n");
    spec.subcommands().values().forEach(Commands::style);
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Commands.class.getPackage().getImplementationVersion();
      return new String[] {"altpath " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
