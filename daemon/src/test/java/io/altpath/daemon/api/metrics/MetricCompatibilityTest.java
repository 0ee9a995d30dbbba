package io.altpath.daemon.api.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.altpath.daemon.compatibility.ReleasedFixtures;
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
    Pattern name = Pattern.compile("altpath_\\w+");
    Set<String> known =
        name.matcher(everyMetric()).results().map(MatchResult::group).collect(Collectors.toSet());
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
    ReleasedFixtures.assertKept(
        "metrics.txt",
        everyMetric()
            .lines()
            .filter(line -> !line.startsWith("#"))
            .map(sample -> sample.replaceAll("=\"[^\"]*\"| \\S+$", ""))
            .collect(Collectors.toSet()));
  }

  private static String everyMetric() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrometheusText.write((StatusResponse) withEveryField(StatusResponse.newBuilder()), out);
    return out.toString(UTF_8);
  }

  /** A metric is left out while the field that it comes from is absent or empty. */
  private static Message withEveryField(Message.Builder message) {
    for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
      Object value =
          switch (field.getJavaType()) {
            case MESSAGE -> withEveryField(message.newBuilderForField(field));
            case STRING -> "x";
            case INT -> 1;
            case LONG -> 1L;
            case DOUBLE -> 1.0;
            default -> field.getDefaultValue();
          };
      if (field.isRepeated()) {
        message.addRepeatedField(field, value);
      } else {
        message.setField(field, value);
      }
    }
    return message.build();
  }
}
