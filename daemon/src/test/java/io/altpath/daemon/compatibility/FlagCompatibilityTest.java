package io.altpath.daemon.compatibility;

import io.altpath.daemon.cli.Commands;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class FlagCompatibilityTest {
  @Test
  void everyReleasedCommandStillTakesItsFlags() throws IOException {
    Set<String> lines = new HashSet<>();
    add(Commands.all(), lines);
    ReleasedFixtures.assertKept("flags.txt", lines);
  }

  private static void add(CommandLine command, Set<String> lines) {
    CommandSpec spec = command.getCommandSpec();
    String name = spec.qualifiedName();
    lines.add(name);
    if (!spec.positionalParameters().isEmpty()) {
      lines.add(name + " ARGUMENT");
    }
    for (OptionSpec option : spec.options()) {
      for (String flag : option.names()) {
        lines.add(name + " " + flag + (option.arity().max() == 0 ? "" : " VALUE"));
      }
    }
    spec.subcommands().values().forEach(subcommand -> add(subcommand, lines));
  }
}
