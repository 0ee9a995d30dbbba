package io.altpath.daemon.cli.terminal;

import com.google.protobuf.Empty;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageOrBuilder;
import com.google.protobuf.util.JsonFormat;
import io.altpath.daemon.support.input.SafeText;
import java.io.PrintWriter;
import java.util.Iterator;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A mixin: the --json flag, and the ways to print. Only results go to standard output. */
public final class Output {
  @Spec(Spec.Target.MIXEE)
  public CommandSpec command;

  @Option(names = "--json", order = 70, description = "Print JSON, in the schema of the API.")
  boolean json;

  public boolean isJson() {
    return json;
  }

  /** Returns standard output, which is flushed when the command ends. */
  public PrintWriter out() {
    return command.commandLine().getOut();
  }

  /** Prints a line of results, with any control characters spelt out. */
  public void line(String text) {
    out().println(SafeText.escape(text));
  }

  public void warn(String text) {
    warn(command, text);
  }

  /** Likewise, for a command or mixin that prints no results. */
  public static void warn(CommandSpec command, String text) {
    command.commandLine().getErr().println("altpath: warning: " + SafeText.escape(text));
  }

  /** Prints a line on standard error. */
  public void note(String text) {
    command.commandLine().getErr().println("altpath: " + SafeText.escape(text));
  }

  /** Starts a table, which must be closed. See {@link TextTable#TextTable} for the headings. */
  public TextTable table(String... headings) {
    return new TextTable(out(), headings);
  }

  /** Prints a message as indented JSON. */
  public void json(MessageOrBuilder message) {
    out().println(print(printer(), message));
  }

  /** Prints a message with its empty fields too, indented or as one line. */
  public void jsonInFull(MessageOrBuilder message, boolean oneLine) {
    JsonFormat.Printer printer = printer().alwaysPrintFieldsWithNoPresence();
    out().println(print(oneLine ? printer.omittingInsignificantWhitespace() : printer, message));
  }

  /** Prints a message as one line of JSON. */
  public void jsonLine(MessageOrBuilder message) {
    out().println(print(printer().omittingInsignificantWhitespace(), message));
  }

  /** Prints an object of one repeated field, an item a line, holding one item at a time. */
  public void jsonList(String field, Iterator<? extends MessageOrBuilder> items) {
    jsonList(field, items, Empty::getDefaultInstance);
  }

  /** Likewise, followed by the fields of a message that is ready once the items have ended. */
  public void jsonList(
      String field,
      Iterator<? extends MessageOrBuilder> items,
      Supplier<? extends MessageOrBuilder> rest) {
    JsonFormat.Printer printer = printer().omittingInsignificantWhitespace();
    // A refusal comes before the first item, and must leave no half of an object.
    boolean hasItems = items.hasNext();
    out().print("{\"" + field + "\": [");
    for (String separator = "\n"; hasItems; separator = ",\n", hasItems = items.hasNext()) {
      out().append(separator).append(print(printer, items.next()));
    }
    String fields = print(printer, rest.get()).substring(1);
    out().println("\n]" + (fields.equals("}") ? "" : ",\n") + fields);
  }

  private static JsonFormat.Printer printer() {
    return JsonFormat.printer().preservingProtoFieldNames();
  }

  private static String print(JsonFormat.Printer printer, MessageOrBuilder message) {
    try {
      return printer.print(message);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("only an Any can fail to print, and the schema has none", e);
    }
  }
}
