package io.altpath.daemon.api.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.altpath.daemon.compatibility.ReleasedFixtures;
import io.altpath.v1.CertificateStatus;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class MetricCompatibilityTest {
  @Test
  void theAlertRulesNameOnlyMetricsThatExist() throws IOException {
    StatusResponse status =
        StatusResponse.newBuilder()
            .addClasses(ClassStatus.newBuilder().setName("voice"))
            .addParts(PartStatus.newBuilder().setName("frr").setState("live"))
            .addCertificates(CertificateStatus.newBuilder().setFile("cert"))
            .build();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrometheusText.write(status, out);
    Pattern name = Pattern.compile("altpath_\\w+");
    Set<String> known =
        name.matcher(out.toString(UTF_8))
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toSet());
    String rules = Files.readString(Path.of("../config/alerts.yml"));
    assertEquals(
        List.of(),
        name.matcher(rules)
            .results()
            .map(MatchResult::group)
            .filter(each -> !known.contains(each))
            .toList());
  }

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
