package io.altpath.daemon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.altpath.daemon.api.client.UnavailableException;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.ResultStream;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs one command, and turns whatever stops it into one line and an exit status. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    // Each of these searches by reflection would slow the start.
    System.setProperty("picocli.converters.excludes", "java.sql.*");
    System.setProperty("picocli.disable.closures", "true");
    System.exit(
        run(
            args,
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err)));
  }

  /** Runs a command in this process, and returns its exit status. */
  public static int run(String[] args, OutputStream results, OutputStream messages) {
    PrintWriter out = writer(new ResultStream(results), false);
    PrintWriter err = writer(messages, true);
    try {
      int status = execute(Commands.treeFor(args).setOut(out).setErr(err), args);
      out.flush();
      return status;
    } catch (ExecutionException e) {
      return report(e.getCause() == null ? e : e.getCause(), err);
    } catch (RuntimeException | OutOfMemoryError e) {
      return report(e, err);
    } finally {
      err.flush();
    }
  }

  private static int execute(CommandLine top, String[] args) {
    ParseResult parsed = top.parseArgs(args);
    if (args.length == 0) {
      top.usage(top.getErr());
      return ExitStatus.BAD_INPUT;
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static int report(Throwable failure, PrintWriter err) {
    String message = String.valueOf(failure.getMessage());
    int status = ExitStatus.BAD_INPUT;
    if (failure instanceof ResultStream.Failure unwritten) {
      if (unwritten.isClosedPipe()) {
        return ExitStatus.CLOSED_PIPE;
      }
      status = ExitStatus.CANNOT_WRITE;
    } else if (failure instanceof UnavailableException) {
      status = ExitStatus.UNAVAILABLE;
    } else if (failure instanceof ParameterException usage) {
      message = explain(usage);
    } else if (failure instanceof OutOfMemoryError) {
      long heapMb = Runtime.getRuntime().maxMemory() >> 20;
      message =
          "out of memory in a heap of %d MB; allow more, as in ALTPATH_JAVA_OPTS=-Xmx%dm"
              .formatted(heapMb, Long.highestOneBit(heapMb) * 4);
    } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
      status = ExitStatus.CANNOT_WRITE;
    } else if (!(failure instanceof BadInputException)) {
      StackTraceElement[] trace = failure.getStackTrace();
      message = "internal error: " + failure + (trace.length == 0 ? "" : " at " + trace[0]);
      status = ExitStatus.INTERNAL_ERROR;
    }
    err.println("altpath: " + SafeText.escape(message));
    return status;
  }

  private static String explain(ParameterException usage) {
    if (usage.getCause() instanceof BadInputException refusal
        && usage.getArgSpec() instanceof CommandLine.Model.OptionSpec option) {
      return option.longestName() + ": " + refusal.getMessage();
    }
    String message = String.valueOf(usage.getMessage());
    if (usage instanceof UnmatchedArgumentException unmatched) {
      String kind = unmatched.isUnknownOption() ? "unknown option" : "unexpected argument";
      message = kind + " '" + unmatched.getUnmatched().get(0) + "'";
      List<String> near = unmatched.getSuggestions();
      if (!near.isEmpty()) {
        return message + "; did you mean " + String.join(" or ", near) + "?";
      }
    }
    return "%s%s; see '%s --help'"
        .formatted(
            Character.toLowerCase(message.charAt(0)),
            message.substring(1),
            usage.getCommandLine().getCommandSpec().qualifiedName());
  }

  private static PrintWriter writer(OutputStream stream, boolean flushLines) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16), flushLines);
  }
}
