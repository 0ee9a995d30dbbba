package io.altpath.daemon.wire.pcep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.io.Resources;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.wire.Tshark;
import io.altpath.daemon.wire.pcep.PcepMessage.Cancellation;
import io.altpath.daemon.wire.pcep.PcepMessage.Close;
import io.altpath.daemon.wire.pcep.PcepMessage.Keepalive;
import io.altpath.daemon.wire.pcep.PcepMessage.Open;
import io.altpath.daemon.wire.pcep.PcepMessage.PeerError;
import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import io.altpath.daemon.wire.pcep.PcepMessage.Request;
import io.altpath.daemon.wire.pcep.PcepMessage.Unexpected;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class PcepDecoderTest {
  private static final Path CAPTURES = Path.of("../../shared/data/wire");

  @Test
  void readsPathdAsTsharkDoes() throws IOException {
    assertAgreesWithTshark(pathd());
  }

  @Test
  void readsOtherRoutersAsTsharkDoes() throws IOException {
    assumeTrue(Files.isDirectory(CAPTURES), "other routers' messages are not here");
    List<String> messages = new ArrayList<>();
    for (String name : List.of("cisco", "cisco-xr-7.11", "odl", "unknown-open")) {
      messages.addAll(Files.readAllLines(CAPTURES.resolve("pcep-" + name + ".hex")));
    }
    assertAgreesWithTshark(messages);
  }

  @Test
  void readsSeveralReportsInOneMessageAndIpv6() {
    String address = "20010db8" + "0".repeat(22);
    String ipv6 = PccMessages.tlv(19, address + "0100070000" + address + "01" + address + "02");
    List<PcepMessage> reports =
        decode(
            PccMessages.message(
                10,
                PccMessages.object(32, "fffff001" + ipv6 + PccMessages.tlv(17, "6100")),
                PccMessages.ero(16),
                PccMessages.object(40, "0000000000060001c0000201"),
                PccMessages.srp(9),
                PccMessages.object(32, "00002000"),
                PccMessages.object(7, "0108c00002012000"),
                PccMessages.object(40, "0000000000020001c0000201")));
    Report first = (Report) reports.get(0);
    Report second = (Report) reports.get(1);
    assertEquals(List.of(0xFFFFF, 7, "a"), List.of(first.plspId(), first.instance(), first.name()));
    assertEquals(InetAddresses.forString("2001:db8::2"), first.ends().destination());
    assertEquals(List.of(), first.attributes().unsupported());
    assertEquals(9, second.srpId());
    assertEquals(ImmutableIntArray.of(Report.NO_LABEL), second.labels());
    assertTrue(second.attributes().unsupported().get(0).required(), "a disjoint group must bind");
  }

  @Test
  void anySplittingOfTheStreamReadsTheSame() throws IOException {
    String stream = String.join("", pathd());
    RecordedSession whole = new RecordedSession();
    whole.take(stream);
    assertEquals(40, whole.heard.size());
    Random random = new Random(1);
    for (int most : new int[] {1, 3, 7, 50, 500}) {
      RecordedSession split = new RecordedSession();
      for (int at = 0, end; at < stream.length(); at = end) {
        end = Math.min(stream.length(), at + 2 * (1 + random.nextInt(most)));
        split.take(stream.substring(at, end));
      }
      assertEquals(whole.heard, split.heard);
      assertEquals(whole.sentHex, split.sentHex);
    }
  }

  @Test
  void damageIsReadOrRefusedAndNothingElse() throws IOException {
    List<String> messages = pathd();
    Random random = new Random(2);
    int malformed = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] bytes = HexFormat.of().parseHex(messages.get(random.nextInt(messages.size())));
      for (int damage = random.nextInt(3); damage >= 0; damage--) {
        bytes[random.nextInt(bytes.length)] =
            (byte) random.nextInt(random.nextBoolean() ? 256 : 44);
      }
      RecordedSession session = bytes[1] == 1 ? new RecordedSession() : RecordedSession.up();
      malformed += session.take(HexFormat.of().formatHex(bytes)).equals("close 3") ? 1 : 0;
    }
    assertTrue(malformed > 2000 && malformed < 15_000, malformed + " were malformed");
  }

  @Test
  void aReportsActualFiguresCountOnlyInPlaceOfIntendedOnes() {
    String actual = PccMessages.bandwidth(5) + PccMessages.metric(3, PccMessages.TE, 30);
    String rro = PccMessages.object(8, "");
    String report =
        PccMessages.report(
            0, 1, 1, 1, 4, PccMessages.ero(), actual, rro, PccMessages.bound(PccMessages.TE, 90));
    PathAttributes attributes = ((Report) decode(report).get(0)).attributes();
    assertEquals(List.of(90f), Lists.transform(attributes.metrics(), PathAttributes.Metric::value));
    assertEquals(5, attributes.bandwidth());
  }

  @Test
  void theBandwidthThatAnLspHasCountsOnlyInAReportThatAsksForNone() {
    String existing = "0520" + PccMessages.bandwidth(5).substring(4);
    Function<String, Float> reported =
        objects ->
            ((Report) decode(PccMessages.report(0, 1, 1, 1, 4, PccMessages.ero(), objects)).get(0))
                .attributes()
                .bandwidth();
    assertEquals(5, reported.apply(existing + PccMessages.object(8, "")));
    assertEquals(7, reported.apply(PccMessages.bandwidth(7) + existing));
    Request request = (Request) decode(PccMessages.request(1, 1, 4, existing)).get(0);
    assertEquals(0, request.attributes().bandwidth());
  }

  @Test
  void aRequestsFirstMetricOfAKindCountsAndAnUnknownTypeOfObjectIsNotGuessedAt() {
    String request =
        PccMessages.request(
            1,
            1,
            4,
            PccMessages.bound(PccMessages.TE, 90),
            PccMessages.bound(PccMessages.TE, 30),
            PccMessages.minimise(PccMessages.TE),
            "06220004");
    PathAttributes attributes = ((Request) decode(request).get(0)).attributes();
    assertEquals(
        List.of(90f, 0f), Lists.transform(attributes.metrics(), PathAttributes.Metric::value));
    assertEquals(new PcepError(3, 2), attributes.unsupported().get(0).error());
  }

  private static void assertAgreesWithTshark(List<String> messages) throws IOException {
    List<Map<String, Object>> ours = new ArrayList<>();
    Set<String> names = new TreeSet<>();
    for (String hex : messages) {
      ours.add(fields(Iterables.getOnlyElement(decode(hex))));
      names.addAll(Iterables.getLast(ours).keySet());
    }
    List<Map<String, String>> theirs =
        Tshark.decode(messages, names.stream().map("pcep."::concat).toList());
    for (int i = 0; i < messages.size(); i++) {
      for (Map.Entry<String, Object> field : ours.get(i).entrySet()) {
        assertEquals(
            normal(theirs.get(i).get("pcep." + field.getKey())),
            normal(
                field.getValue() instanceof List<?> list
                    ? Joiner.on(',').join(list)
                    : field.getValue().toString()),
            field.getKey() + " of " + messages.get(i));
      }
    }
  }

  /** Spells numbers and flags in one way. */
  private static List<Object> normal(String values) {
    List<Object> items = new ArrayList<>();
    for (String value : values.replace("true", "1").replace("false", "0").split(",", -1)) {
      if (value.startsWith("0x")) {
        items.add((double) Long.decode(value));
      } else {
        items.add(value.matches("\\d+(\\.\\d+)?([eE]\\+?\\d+)?") ? Double.valueOf(value) : value);
      }
    }
    return items;
  }

  /** Gives what was read under tshark's names. */
  private static Map<String, Object> fields(PcepMessage message) {
    if (message instanceof Open open) {
      return Map.of(
          "obj.open.keepalive",
          open.keepaliveSeconds(),
          "obj.open.deadtime",
          open.deadSeconds(),
          "stateful-pce-capability.lsp-update",
          open.updatable(),
          open.maxSegments() == 8 ? "sub-tlv.sr-pce-capability.msd" : "tlv.sr-pce-capability.msd",
          open.maxSegments());
    } else if (message instanceof Request request) {
      Map<String, Object> fields = fields(request.attributes());
      fields.put("obj.rp.requested_id_number", request.id().number());
      fields.put("obj.end_point.source_ipv4_address", request.ends().source().getHostAddress());
      fields.put(
          "obj.end_point.destination_ipv4_address", request.ends().destination().getHostAddress());
      return fields;
    } else if (message instanceof Report report) {
      return fields(report);
    } else if (message instanceof PeerError error) {
      return Map.of(
          "error.type",
          error.error().type(),
          "error.value",
          error.error().value(),
          "obj.srp.id-number",
          error.srpIds());
    } else if (message instanceof Cancellation cancellation) {
      return Map.of("obj.rp.requested_id_number", cancellation.requestNumber());
    } else if (message instanceof Close close) {
      return Map.of("obj.close.reason", close.reason());
    } else if (message instanceof Keepalive) {
      return Map.of("msg", 2);
    }
    int type = ((Unexpected) message).type();
    assertTrue(type == 11 || type == 12, "only what a PCE sends is unexpected");
    return Map.of("msg", type);
  }

  private static Map<String, Object> fields(Report report) {
    Map<String, Object> fields = fields(report.attributes());
    fields.put("obj.lsp.plsp-id", report.plspId());
    fields.put("obj.lsp.flags.delegate", report.delegated());
    fields.put("obj.lsp.flags.remove", report.removed());
    fields.put("obj.lsp.flags.administrative", report.administrativelyUp());
    fields.put("obj.lsp.flags.operational", report.state().ordinal());
    fields.put("tlv.symbolic-path-name", report.name());
    fields.put("subobj.sr.sid.label", report.labels().asList());
    if (report.plspId() != 0) {
      assertTrue(report.segmentRouting());
      fields.put("obj.srp.id-number", report.srpId());
      fields.put("tlv.ipv4-lsp-id.lsp-id", report.instance());
      fields.put("tlv.ipv4-lsp-id.tunnel-sender-addr", report.ends().source().getHostAddress());
      fields.put(
          "tlv.ipv4-lsp-id.tunnel-endpoint-addr", report.ends().destination().getHostAddress());
    }
    return fields;
  }

  private static Map<String, Object> fields(PathAttributes attributes) {
    Map<String, Object> fields = new HashMap<>();
    PathAttributes.Lspa lspa = attributes.lspa();
    fields.put("obj.lspa.exclude_any", lspa == null ? "" : lspa.excludeAny());
    fields.put("obj.lspa.include_any", lspa == null ? "" : lspa.includeAny());
    fields.put("obj.lspa.include_all", lspa == null ? "" : lspa.includeAll());
    if (attributes.bandwidth() != 0) {
      fields.put("bandwidth", "%.6g".formatted(attributes.bandwidth()));
    }
    // tshark has one name for the type of the object and that of its metric.
    fields.put(
        "obj.metric.type", Lists.transform(attributes.metrics(), metric -> "1," + metric.type()));
    fields.put(
        "obj.metric.metric_value",
        Lists.transform(attributes.metrics(), PathAttributes.Metric::value));
    fields.put(
        "metric.flags.b", Lists.transform(attributes.metrics(), PathAttributes.Metric::bound));
    fields.put(
        "metric.flags.c", Lists.transform(attributes.metrics(), PathAttributes.Metric::computed));
    return fields;
  }

  private static List<PcepMessage> decode(String hex) {
    return PcepDecoder.read(Unpooled.wrappedBuffer(HexFormat.of().parseHex(hex)));
  }

  private static List<String> pathd() throws IOException {
    return Resources.readLines(
        PcepDecoderTest.class.getResource("pathd-8.4.4.hex"), StandardCharsets.UTF_8);
  }
}
