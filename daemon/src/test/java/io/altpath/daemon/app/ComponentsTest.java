package io.altpath.daemon.app;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.StatusResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ComponentsTest {
  private final List<String> events = new ArrayList<>();
  private final Components components = new Components();

  @Test
  void reloadRestartsOnlyWhatChangedAndFallsBackIfThatFails() {
    components.add(() -> events.add("stop core"));
    components.addRestartable(
        "feed",
        config -> Optional.of(config.limits().watchers()),
        setting -> {
          if (setting == 3) {
            throw new BadInputException("3 is taken");
          }
          events.add("start " + setting);
          return () -> events.add("stop " + setting);
        });
    components.start(with(1));
    components.reconfigure(with(1));
    components.reconfigure(with(2));
    components.reconfigure(with(3));
    StatusResponse.Builder status = StatusResponse.newBuilder();
    components.addTo(status);
    components.close();
    assertEquals(List.of("3 is taken"), status.getParts(0).getProblemsList());
    assertEquals(
        List.of("start 1", "stop 1", "start 2", "stop 2", "start 2", "stop 2", "stop core"),
        events);
  }

  private static Configuration with(int setting) {
    return Configuration.of(THREE_WAYS, "limits.watchers = " + setting);
  }
}
