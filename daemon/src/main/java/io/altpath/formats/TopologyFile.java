package io.altpath.formats;

import io.altpath.input.JsonInput;
import io.altpath.input.ProtoJson;
import io.altpath.input.TextFile;
import io.altpath.input.Warnings;
import io.altpath.topology.Topologies;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import java.util.List;

/**
 * A topology file that has been read.
 *
 * @param topology resolved
 * @param warnings one line for each kind of thing defaulted, clamped or dropped
 */
public record TopologyFile(Topology topology, List<String> warnings) {
  /** Reads a file of any supported format, or standard input for "-". */
  public static TopologyFile read(Path path, ReadOptions options) {
    return read(TextFile.of(path), options);
  }

  public static TopologyFile read(TextFile file, ReadOptions options) {
    Warnings warnings = new Warnings();
    Topology topology =
        JsonInput.read(
            file,
            json ->
                Topologies.resolve(ProtoJson.read(json, Topology.newBuilder()).build(), warnings));
    return new TopologyFile(topology, warnings.lines());
  }
}
