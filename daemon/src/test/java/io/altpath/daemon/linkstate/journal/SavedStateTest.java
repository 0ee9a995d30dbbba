package io.altpath.daemon.linkstate.journal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.protobuf.TextFormat;
import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.daemon.linkstate.Batches;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.v1.Topology;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An upgrade must restore what an earlier release saved. Never write these files anew: give a new
 * format version a directory of its own.
 */
class SavedStateTest {
  private static final Path VERSION_1 = Path.of("src/test/resources/io/altpath/state/version-1");

  @Test
  void restoresVersion1(@TempDir Path directory) throws Exception {
    Files.copy(VERSION_1.resolve("state"), directory.resolve("state"));
    Topology configured =
        TopologyFile.read(VERSION_1.resolve("topology.json"), ReadOptions.NONE).topology();
    Topology expected =
        TextFormat.parse(Files.readString(VERSION_1.resolve("restored.txtpb")), Topology.class);

    try (StateDirectory state = StateDirectory.open(directory, Batches.state(configured))) {
      assertEquals(List.of(), state.status().getProblemsList());
      assertEquals(expected, TopologyMessages.toMessage(state.restored().topology()));
      assertEquals(5, state.restored().generation());
      assertEquals(Map.of("controller", 7L, "probe", -1L), state.restored().sequences());
    }
  }
}
