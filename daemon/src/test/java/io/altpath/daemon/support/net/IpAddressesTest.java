package io.altpath.daemon.support.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.altpath.daemon.support.input.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IpAddressesTest {
  @ParameterizedTest
  @ValueSource(strings = {"fe80::1%1", "१०.0.0.1", "localhost", ""})
  void anAddressHasNoZoneNameOrForeignDigit(String text) {
    assertThrows(BadInputException.class, () -> IpAddresses.parse(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"10.0.0.1", "::ffff:10.0.0.1", "sid"})
  void aTopologyHoldsNoSidThatForwardingWouldRefuse(String text) {
    assertThrows(BadInputException.class, () -> IpAddresses.parseSid(text));
    assertEquals(
        "srv6_sid: \"" + text + "\" is not an IPv6 address",
        assertThrows(BadInputException.class, () -> IpAddresses.requireSid("srv6_sid", text))
            .getMessage());
  }
}
