package io.altpath.daemon.cli.service;

import io.altpath.daemon.app.Configuration;
import io.altpath.daemon.app.FlagOverrides;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.support.input.SafeText;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "check-config",
    header = "Test a configuration file.",
    description =
        "Reads the file and those that it names, as the daemon would, and changes nothing.",
    footer = {"", "Example:", "  altpath check-config /etc/altpath/altpath.toml"})
public final class CheckConfigCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "Default: /etc/altpath/altpath.toml.")
  Path file = Path.of("/etc/altpath/altpath.toml");

  @Override
  public Integer call() {
    Configuration config = Configuration.read(file, FlagOverrides.NONE);
    config.warnings().forEach(warning -> Output.warn(command, warning));
    String classes = String.join(", ", config.routing().classes().keySet());
    command
        .commandLine()
        .getOut()
        .println(SafeText.escape(file + " is valid; classes: " + classes));
    return ExitStatus.DONE;
  }
}
