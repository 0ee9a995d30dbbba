package io.altpath.daemon.cli.network;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.v1.UpdateRequest;
import io.altpath.v1.UpdateResponse;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;

/** A command that sends the daemon one atomic batch. */
abstract class UpdateCommand implements Callable<Integer> {
  @Mixin Output output;
  @Mixin ServerOptions server;

  abstract UpdateRequest batch();

  /** Says what the batch has done, as in "1 link down". */
  abstract String outcome();

  @Override
  public final Integer call() {
    UpdateRequest batch = batch();
    try (DaemonClient client = server.connect()) {
      UpdateResponse applied = client.call(stub -> stub.update(batch));
      if (output.isJson()) {
        output.json(applied);
      } else {
        output.line(outcome() + ", in generation " + applied.getGeneration());
      }
    }
    return ExitStatus.DONE;
  }
}
