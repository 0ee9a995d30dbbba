package io.altpath.daemon.cli.options;

import io.altpath.daemon.cli.terminal.Output;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A command on which some flags of its mixins have no effect. It takes them, so that a script can
 * pass one set of flags to every command, but keeps them out of its help.
 */
public interface IneffectiveFlags {
  List<String> ineffectiveFlags();

  static void hide(CommandSpec command) {
    if (command.userObject() instanceof IneffectiveFlags declared) {
      for (String flag : declared.ineffectiveFlags()) {
        OptionSpec option = command.findOption(flag);
        command.remove(option).addOption(option.toBuilder().hidden(true).build());
      }
    }
  }

  /** Warns of each of these flags that was given. */
  static void warn(CommandSpec command, List<String> flags, String where) {
    for (String flag : flags) {
      if (command.commandLine().getParseResult().hasMatchedOption(flag)) {
        Output.warn(command, flag + " has no effect " + where);
      }
    }
  }
}
