package io.altpath.daemon.linkstate.journal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.altpath.daemon.files.topology.ReadOptions;
import io.altpath.daemon.files.topology.TopologyFile;
import io.altpath.v1.Topology;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Saved state is restored only while the topology file has the same fingerprint. A reader that
 * makes anything else of an unchanged file would drop users' state on upgrade.
 */
class FingerprintCompatibilityTest {
  private static final Path FILES = Path.of("src/test/resources/io/altpath/state/fingerprints");

  @ParameterizedTest
  @CsvSource({
    "native.json, 371d9b839bbbcbbf",
    "links.csv, 7b5649fb74bd222b",
    "zoo.graphml, a9a4f3642aa48915",
    "node-link.json, 8c41d4b55af976f4",
    "repetita.graph, bb5523c014b91dc",
    "frr.json, 7a88d52a76d61179"
  })
  void anUnchangedFileKeepsItsFingerprint(String name, String released) {
    Topology read = TopologyFile.read(FILES.resolve(name), ReadOptions.NONE).topology();
    long fingerprint = TopologyFingerprint.hash(read);
    assertEquals(released, Long.toHexString(fingerprint), () -> name + " now reads as " + read);
  }

  @ParameterizedTest
  @CsvSource({
    "markdown.md, 4b4ba7464dfbcfca",
    "drawn.graphml, 5f0d877db31dd48c",
    "layout.json, 862b92fe14036a29",
    "frr-max-metric.json, 88ab7e43eec0d8b7"
  })
  void aFileThatIsNowReadDifferentlyCanStillBeReadAsItWas(String name, String released) {
    TopologyFile file = TopologyFile.read(FILES.resolve(name), ReadOptions.NONE);
    Topology old = file.asVersion1().get().orElseThrow();
    assertEquals(released, Long.toHexString(TopologyFingerprint.hash(old)), old::toString);
    assertNotEquals(old, file.topology());
  }
}
