package io.altpath.daemon.api.metrics;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.v1.StatusResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class PeerMetricsTest {
  @Test
  void eachPeerHasItsSessionAndAPccItsPaths() throws IOException {
    StatusResponse.Builder status = StatusResponse.newBuilder();
    status
        .addPeersBuilder()
        .setProtocol("pcep")
        .setName("r1")
        .setState("up")
        .setPathUpdates(7)
        .putPaths("no-path", 2);
    status
        .addPeersBuilder()
        .setProtocol("pcep")
        .setName("r2")
        .setState("synchronizing")
        .setErrors(3);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrometheusText.write(status.build(), out);
    String text = out.toString(StandardCharsets.UTF_8);
    for (String sample :
        List.of(
            "altpath_peer_up{peer=\"r1\",protocol=\"pcep\"} 1.0",
            "altpath_peer_up{peer=\"r2\",protocol=\"pcep\"} 0.0",
            "altpath_peer_errors_total{peer=\"r2\",protocol=\"pcep\"} 3.0",
            "altpath_peer_path_updates_total{peer=\"r1\",protocol=\"pcep\"} 7.0",
            "altpath_peer_paths{peer=\"r1\",protocol=\"pcep\",state=\"no-path\"} 2.0")) {
      assertTrue(text.contains(sample), sample + " is not in\n" + text);
    }
  }
}
