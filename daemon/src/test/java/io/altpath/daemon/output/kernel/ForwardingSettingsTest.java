package io.altpath.daemon.output.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.net.Prefix;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardingSettingsTest {
  @Test
  void prefixesHaveOneSpelling() {
    assertEquals("2001:db8::/32", Prefix.parse("2001:0DB8:0::/32").toString());
    assertEquals("10.0.0.1/32", Prefix.parse("10.0.0.1").toString());
    assertEquals("0.0.0.0/0", Prefix.parse("0.0.0.0/0").toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          policy.a.prefixes = '10.0.0.1/24'              | bits set beyond its length
          policy.a.prefixes = '10.0.0.0/33'              | from 0 to 32
          policy.a.prefixes = '10.0.0.0/8 table main'    | from 0 to 32
          policy.a.prefixes = 'localhost'                | not an IP address
          policy.a.prefixes = 'fe80::1%lo'               | not an IP address
          policy.a = {prefixes = '::/0', to = 'b'}       | encoding: this key is required
          policy.a = {prefixes = '::/0', class = 'video'}| unknown class "video"
          policy.a = {prefixes = ['::/0', '0::/0'], to = 'b', encoding = 'mpls'} | is already in
          policy.a = {prefixes = '::/0', dscp = 64}      | is not a code point
          policy.a = {prefixes = '::/0', dscp = []}      | the list is empty
          policy = {a = {prefixes = '::/0', dscp = [8, 34], to = 'b', encoding = 'mpls'}, b = {prefixes = '::/0', dscp = 'af41', to = 'b', encoding = 'mpls'}} | one of these code points
          table = 254                                    | the kernel's own tables
          protocol = 188                                 | are FRR's
          protocol = 2                                   | from 19 to 255
          """)
  void refusesWithTheLine(String line, String expected) {
    ConfigTable root = ConfigTable.parse("[forwarding]\n" + line);
    String message =
        String.valueOf(
            assertThrows(
                    BadInputException.class, () -> ForwardingSettings.read(root, Set.of("default")))
                .getMessage());
    assertTrue(message.startsWith("line 2: ") && message.contains(expected), message);
  }
}
