package io.altpath.daemon.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Saying which column is which, by flag and in the configuration. */
class ColumnChoicesTest {
  @TempDir Path directory;
  private Path links;
  private Path traffic;

  @BeforeEach
  void writeFiles() throws IOException {
    links =
        Files.writeString(directory.resolve("links.csv"), "Von,to,Lag,bw,cost\na,b,750,10G,1\n");
    traffic = Files.writeString(directory.resolve("traffic.csv"), "from,to,Peak\na,b,0.04\n");
  }

  @Test
  void byFlag() {
    Run.of("topology " + links).failsWith(2, "\"Von\", \"Lag\", give --column from=NAME");
    Run.of("topology " + links + " --column Von")
        .failsWith(2, "--column: \"Von\" is not FIELD=NAME");
    String network = links + " --column from=Von --column delay_us=Lag";
    assertEquals("", Run.of("topology --json " + network).prints("\"delay_ms\": 0.75").err());
    Run.of(
            "plan --json --method none --topology "
                + network
                + " --traffic "
                + traffic
                + " --traffic-column bandwidth_gbps=Peak")
        .exits(0)
        .prints("\"offered_erlangs\": 40");
  }

  @Test
  void inTheConfiguration() throws IOException {
    String toml =
        """
        topology = "links.csv"
        columns = {from = "Von", delay_us = "Lag", label = ""}
        planning = {traffic = "traffic.csv", columns = {bandwidth = "Peak"}}
        """;
    assertEquals("", check(toml).exits(0).err());
    check(toml.replace("delay_us", "dealy"))
        .failsWith(2, "line 2: columns: unknown field \"dealy\"");
  }

  @Test
  void anyOtherEmptySettingIsNamed() throws IOException {
    String err = check("[class.voice]\ncost = \"\"\n").exits(0).err();
    assertTrue(err.contains("line 2: class.voice.cost is empty"), err);
  }

  private Run check(String toml) throws IOException {
    return Run.of("check-config " + Files.writeString(directory.resolve("altpath.toml"), toml));
  }
}
