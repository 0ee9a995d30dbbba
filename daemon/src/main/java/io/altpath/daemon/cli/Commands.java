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
import io.altpath.daemon.cli.options.FlagConverters;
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
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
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
      "'altpath COMMAND --help' has examples. Steering on a router and serving as a PCE are set up",
      "in the daemon's configuration: see the manual.",
      "",
      "Exit status: 0 done; 1 no path, a blocked call, or a finding of audit --fail-on;",
      "2 bad usage or input; 3 daemon unreachable, overloaded or denying access."
    })
public final class Commands {
  /** The commands that serve one task, which the help lists together. */
  private record Task(String heading, List<Class<?>> commands) {}

  private static final List<Task> TASKS =
      List.of(
          new Task("See it work", List.of(DemoCommand.class)),
          new Task(
              "Study a network, in a file or in a daemon",
              List.of(
                  TopologyCommand.class,
                  RoutesCommand.class,
                  ParetoCommand.class,
                  SplitCommand.class,
                  ExplainCommand.class,
                  ImpactCommand.class,
                  AuditCommand.class,
                  ReportCommand.class,
                  GenerateCommand.class)),
          new Task(
              "Run the daemon, and monitor it",
              List.of(
                  ServeCommand.class,
                  CheckConfigCommand.class,
                  StatusCommand.class,
                  EventsCommand.class,
                  PeersCommand.class)),
          new Task("Ask it for paths", List.of(LookupCommand.class, WatchCommand.class)),
          new Task(
              "Tell it of failures and maintenance",
              List.of(
                  LinkCommand.class, NodeCommand.class, DrainCommand.class, UndrainCommand.class)),
          new Task(
              "Admit calls",
              List.of(ReserveCommand.class, ReleaseCommand.class, ReservationsCommand.class)),
          new Task(
              "Plan for a traffic matrix",
              List.of(PlanCommand.class, SimulateCommand.class, TrafficCommand.class)));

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
    List<Class<?>> commands = new ArrayList<>();
    TASKS.forEach(task -> commands.addAll(task.commands));
    CommandLine top = tree(commands);
    top.getHelpSectionMap().remove(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING);
    top.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, Commands::listByTask);
    return top;
  }

  /** Returns enough of the tree for these arguments: building all of it slows every start. */
  static CommandLine treeFor(String[] args) {
    String first = args.length == 0 ? "" : args[0];
    if (first.equals("--version")) {
      return tree(List.of());
    }
    for (Task task : TASKS) {
      for (Class<?> command : task.commands) {
        if (name(command).equals(first)) {
          return tree(List.of(command));
        }
      }
    }
    return all();
  }

  private static String name(Class<?> command) {
    return command.getAnnotation(Command.class).name();
  }

  private static String listByTask(Help help) {
    int nameWidth = help.subcommands().keySet().stream().mapToInt(String::length).max().orElse(0);
    String row = "  %-" + nameWidth + "s  %s%n";
    StringBuilder list = new StringBuilder();
    for (Task task : TASKS) {
      list.append("%n%s:%n".formatted(task.heading));
      for (Class<?> command : task.commands) {
        list.append(row.formatted(name(command), command.getAnnotation(Command.class).header()[0]));
      }
    }
    return list.toString();
  }

  /** A lambda that names a type of picocli's would keep that type out of the class archive. */
  private static CommandLine tree(List<Class<?>> commands) {
    CommandLine top = new CommandLine(new Commands());
    for (Class<?> command : commands) {
      top.addSubcommand(command);
    }
    top.registerConverter(ListenAddress.class, new FlagConverters.Address());
    top.registerConverter(Duration.class, new FlagConverters.Time());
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
