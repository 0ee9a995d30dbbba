package io.altpath.daemon.cli.operations;

import io.altpath.daemon.api.client.DaemonClient;
import io.altpath.daemon.cli.options.ServerOptions;
import io.altpath.daemon.cli.terminal.ExitStatus;
import io.altpath.daemon.cli.terminal.Output;
import io.altpath.daemon.schema.DrainMessages;
import io.altpath.v1.DrainResponse;
import io.altpath.v1.UndrainRequest;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "undrain",
    header = "End the drains of links and nodes.",
    description = "A link that is down stays down.",
    footerHeading = "%nExamples:%n",
    footer = "  altpath undrain --link lis-mad --node Paris")
public final class UndrainCommand implements Callable<Integer> {
  @Mixin DrainOptions subjects;
  @Mixin Output output;
  @Mixin ServerOptions server;

  @Override
  public Integer call() {
    subjects.requireAny();
    UndrainRequest request =
        UndrainRequest.newBuilder().addAllLinks(subjects.links).addAllNodes(subjects.nodes).build();
    try (DaemonClient client = server.connect()) {
      DrainResponse response = client.call(stub -> stub.undrain(request));
      if (output.isJson()) {
        output.json(response);
      } else {
        response
            .getDrainsList()
            .forEach(
                drain ->
                    output.line(DrainMessages.toDrain(drain).subject() + " is no longer drained"));
      }
      if (response.getDrainsCount()
          < Set.copyOf(subjects.links).size() + Set.copyOf(subjects.nodes).size()) {
        output.warn(
            response.getDrainsCount() == 0 ? "that was not drained" : "the rest was not drained");
      }
    }
    return ExitStatus.DONE;
  }
}
