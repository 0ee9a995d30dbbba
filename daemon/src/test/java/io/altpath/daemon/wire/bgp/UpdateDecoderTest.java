package io.altpath.daemon.wire.bgp;

import static io.altpath.daemon.wire.bgp.SpeakerMessages.END_OF_RIB;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.PATH;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.announce;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.attribute;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.decode;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.link;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.metric;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.nlri;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.node;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.reach;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.system;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.tlv;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.update;
import static io.altpath.daemon.wire.bgp.SpeakerMessages.withdraw;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class UpdateDecoderTest {
  private static final String GOOD = link(1, 2);

  @Test
  void discardsOnlyTheNlriThatIsMalformed() {
    for (String bad :
        List.of(
            link(system(1), system(2), tlv(260, "0a000001"), tlv(259, "0a000002")),
            link(system(1), system(2), tlv(259, "0a00")),
            link(system(1), system(2), "010300ff"),
            nlri(2, system(1), ""),
            nlri(3, system(1), tlv(265, "210a00000100")),
            node("0102030405"))) {
      assertEquals("1 announced, 0 withdrawn, 1 faults", outcome(announce(bad + GOOD, metric(1))));
    }
  }

  @Test
  void passesOverWhatItHasNoUseFor() {
    String peering = tlv(2, "07" + "00".repeat(8) + tlv(256, tlv(516, "0a000001")));
    assertEquals(
        "1 announced, 0 withdrawn, 0 faults",
        outcome(announce(tlv(5, "00") + peering + GOOD, tlv(9999, "00"))));
    assertFalse(decode(update(attribute(15, "000201"))).endOfRib());
    assertFalse(decode(withdraw(peering)).endOfRib());
    assertTrue(decode(END_OF_RIB).endOfRib());
  }

  @Test
  void discardsAWholeAttributeAndNamesItsLink() {
    LinkStateUpdate update = decode(announce(GOOD, metric(1), tlv(1089, "00")));
    assertEquals(LinkStateAttribute.NONE, update.attribute());
    assertEquals(1, update.announced().size());
    assertEquals(
        List.of(
            "the attribute of the link from 0000.0000.0001 to 0000.0000.0002 is discarded: TLV 1089 cannot have 1 bytes"),
        update.faults());
  }

  @Test
  void treatsRoutesWithABadPathAsWithdrawn() {
    for (String rest :
        List.of(
            "",
            attribute(1, "03") + attribute(2, ""),
            attribute(1, "00") + attribute(2, "0201fde8"),
            PATH + "40050100",
            PATH + "80050400000064",
            "c0010100" + attribute(2, ""),
            PATH + "901d00ff")) {
      assertEquals("0 announced, 1 withdrawn, 1 faults", outcome(update(reach(GOOD) + rest)));
    }
  }

  @Test
  void asksForAResetOnlyIfTheRoutesCannotBeFound() {
    assertEquals("0 announced, 1 withdrawn, 1 faults, reset", outcome(announce(GOOD + "000200ff")));
    assertEquals(
        "0 announced, 1 withdrawn, 1 faults, reset",
        outcome(update(PATH + reach(GOOD) + reach(GOOD))));
    assertEquals(
        "0 announced, 0 withdrawn, 1 faults, reset", outcome(update("901d00ff" + reach(GOOD))));
    assertEquals(
        "0 announced, 1 withdrawn, 1 faults, reset",
        outcome(update(attribute(15, "400447" + GOOD) + "901d00ff" + reach(GOOD))));
    assertEquals(
        "0 announced, 0 withdrawn, 1 faults, reset",
        outcome(update(PATH + attribute(14, "400447030aff0000" + GOOD))));
    assertEquals(
        "0 announced, 1 withdrawn, 1 faults, reset",
        outcome(update(PATH + "d0" + reach(GOOD).substring(2))));
  }

  @Test
  void masksPrefixesAndTakesADefaultRoute() {
    String nlris =
        nlri(3, system(1), tlv(265, "00"))
            + nlri(3, system(1), tlv(265, "090aff"))
            + nlri(4, system(1), tlv(265, "2020010db8"));
    assertEquals(
        List.of("0.0.0.0/0", "10.128.0.0/9", "2001:db8::/32"),
        Lists.transform(
            decode(announce(nlris)).announced(),
            each -> ((Nlri.Reachability) each.subject()).prefix().toString()));
  }

  @Test
  void prefersFiguresForSrPoliciesAndTakesAnyDelay() {
    String policy = tlv(1122, "0400000040000000" + tlv(1092, "00000007") + tlv(1088, "00000000"));
    String flexAlgo =
        tlv(1122, "0400000010000000" + tlv(1096, "00000009") + tlv(1115, "8000000a00000014"));
    assertEquals(
        new TeAttributes(7, 1000, -1, List.of(), 10, List.of(), List.of()),
        te(flexAlgo, tlv(1092, "000005"), tlv(1088, "00000001"), tlv(1089, "4cee6b28"), policy));
  }

  @Test
  void takesNeitherNanNorAnUnreservableLinkForBandwidth() {
    assertEquals(
        new TeAttributes(-1, 10_000, -1, List.of(), -1, List.of(1, 32), List.of(5, -1)),
        te(
            tlv(1089, "4e9502f9"),
            tlv(1090, "00000000"),
            tlv(1091, "00".repeat(32)),
            tlv(1119, "7fc00000"),
            tlv(1173, "0000000200000001"),
            tlv(1096, "00000005ffffffff")));
    assertEquals(
        Collections.nCopies(8, 0.0),
        te(tlv(1090, "4e9502f9"), tlv(1091, "00".repeat(32))).unreservedMbps());
  }

  private static TeAttributes te(String... tlvs) {
    return decode(announce(GOOD, tlvs)).attribute().te();
  }

  private static String outcome(String message) {
    LinkStateUpdate update = decode(message);
    return "%d announced, %d withdrawn, %d faults%s"
        .formatted(
            update.announced().size(),
            update.withdrawn().size(),
            update.faults().size(),
            update.reset() == null ? "" : ", reset");
  }
}
