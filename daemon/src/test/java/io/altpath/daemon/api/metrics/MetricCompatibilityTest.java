package io.altpath.daemon.api.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.altpath.daemon.compatibility.ReleasedFixtures;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class MetricCompatibilityTest {
  @Test
  void everyReleasedMetricKeepsItsNameAndLabels() throws IOException {
    StatusResponse status =
        StatusResponse.newBuilder()
            .setVersion("1")
            .addClasses(ClassStatus.newBuilder().setName("voice"))
            .addParts(PartStatus.newBuilder().setName("state"))
            .build();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrometheusText.write(status, out);
    ReleasedFixtures.assertKept(
        "metrics.txt",
        out.toString(UTF_8)
            .lines()
            .filter(line -> !line.startsWith("#"))
            .map(sample -> sample.replaceAll("=\"[^\"]*\"| \\S+$", ""))
            .collect(Collectors.toSet()));
  }
}
