import io.altpath.daemon.cli.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the man page and Bash completion from the commands themselves. The build runs it. */
public final class ShellHelp {
  private static final String CLOSING_SECTIONS =
      """
      .SH ENVIRONMENT
      .TP
      .B JAVA_HOME
      The JVM to use.
      .TP
      .B ALTPATH_JAVA_OPTS
      Further JVM options, such as \\-Xmx256m.
      .SH FILES
      .TP
      .I /etc/altpath/altpath.toml
      The service's configuration.
      .TP
      .I /run/altpath/altpath.sock
      Its socket, for root and the group altpath.
      .TP
      .I /var/lib/altpath
      Its saved link state.
      .SH SEE ALSO
      The manual in
      .IR /usr/share/doc/altpath .
      """;

  private final StringBuilder page = new StringBuilder();

  /** Takes the directory to write under, and the version. */
  public static void main(String[] args) throws IOException {
    CommandLine top = Commands.all();
    Path share = Path.of(args[0]);
    Path completions = Files.createDirectories(share.resolve("bash-completion/completions"));
    // The file is sourced, never run.
    String completion = AutoComplete.bash("altpath", top).replaceFirst("^#!.*\n", "");
    Files.writeString(completions.resolve("altpath"), completion);
    Path manual = Files.createDirectories(share.resolve("man/man1")).resolve("altpath.1");
    Files.writeString(manual, new ShellHelp().manPage(top.getCommandSpec(), args[1]));
  }

  private String manPage(CommandSpec top, String version) {
    page.append(".TH ALTPATH 1 \"\" \"altpath " + version + "\"\n.nh\n.ad l\n");
    page.append(".SH NAME\naltpath \\- QoS\\-constrained alternative paths for routers\n");
    page.append(".SH SYNOPSIS\n.B altpath\n.I COMMAND\n[OPTIONS]\n.SH DESCRIPTION\n");
    text(top.usageMessage().description());
    text(top.usageMessage().footer());
    page.append(".SH COMMANDS\n");
    top.subcommands().values().forEach(this::command);
    return page + CLOSING_SECTIONS;
  }

  private void command(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    page.append(".SS ").append(escape(spec.qualifiedName())).append('\n');
    text(spec.usageMessage().header());
    text(spec.usageMessage().description());
    spec.positionalParameters().forEach(parameter -> argument(parameter.paramLabel(), parameter));
    for (OptionSpec option : spec.options()) {
      String value = option.arity().max() == 0 ? "" : " " + option.paramLabel();
      if (!option.usageHelp()) {
        argument(String.join(", ", option.names()) + value, option);
      }
    }
    if (spec.usageMessage().footer().length > 0) {
      page.append(".PP\n.EX\n").append(lines(spec.usageMessage().footer())).append(".EE\n");
    }
    spec.subcommands().values().forEach(this::command);
  }

  private void argument(String label, ArgSpec argument) {
    if (!argument.hidden()) {
      page.append(".TP\n\\fB").append(escape(label)).append("\\fR\n");
      page.append(lines(argument.description()));
    }
  }

  private void text(String[] paragraph) {
    if (paragraph.length > 0) {
      page.append(".PP\n").append(lines(paragraph));
    }
  }

  /** Picocli's texts are format strings. A line must not begin as a request does. */
  private static String lines(String[] texts) {
    return Arrays.stream(texts)
        .flatMap(text -> (String.format(Locale.ROOT, text) + "\n").lines())
        .map(line -> line.isEmpty() ? ".sp\n" : "\\&" + escape(line) + "\n")
        .collect(Collectors.joining());
  }

  private static String escape(String text) {
    return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
  }
}
