package io.altpath.daemon.files.topology;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.primitives.Bytes;
import io.altpath.daemon.schema.TopologyMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.v1.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged file gives one clear line, or a network that the solver takes and that reads back. */
class DamagedFilesTest {
  private static final int CASES = Integer.getInteger("altpath.cases", 400);
  private static final List<String> SAMPLES =
      Stream.concat(Samples.ALL.stream(), Stream.of(Samples.SNDLIB, Samples.SNDLIB_XML)).toList();
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\d._]+");
  private static final Pattern JARGON = Pattern.compile("Exception|java\\.|`\\w+[.`]|: null$");
  private static final List<String> PIECES =
      List.of(
          ("-1 0 -0 1e999 1e-999 NaN 4294967296 99999999999999999999 1,500 10G null true [] {} [ { }"
                  + " \" ' , ; < > </ & &#0; &#xD800; \\ \\ud800 \n \r \t \0 \033[2J \u202e 😀"
                  + " <!-- <![CDATA[ <!DOCTYPE reverse srlgs nodes links id pos graph node edge ( ) | % # LINKS")
              .split(" "));

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void isRefusedClearlyOrReadSoundly(int format) {
    Random random = new Random(format);
    int refused = 0;
    for (int i = 0; i < CASES; i++) {
      byte[] bytes = damage(SAMPLES.get(format), random);
      try {
        refused += isRefused(bytes) ? 1 : 0;
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("case " + i + ":\n" + new String(bytes, UTF_8), e);
      }
    }
    assertTrue(refused > CASES / 4 && refused < CASES, refused + " refused");
  }

  private static boolean isRefused(byte[] bytes) {
    Topology topology;
    try {
      topology = Samples.file(bytes).topology();
    } catch (BadInputException e) {
      String message = e.getMessage();
      assertTrue(message.startsWith("f: ") && message.length() < 700, message);
      assertEquals(SafeText.escape(message), message);
      assertFalse(JARGON.matcher(message.replaceAll("\".*\"|'.*'", "")).find(), message);
      return true;
    }
    assertEquals(topology.getLinksCount(), TopologyMessages.toNetwork(topology).links().size());
    assertEquals(topology, Samples.read(Samples.written(topology)));
    return false;
  }

  private static byte[] damage(String sample, Random random) {
    String text = sample;
    for (int edits = random.nextInt(3); edits > 0; edits--) {
      List<MatchResult> words = WORD.matcher(text).results().toList();
      MatchResult word = words.get(random.nextInt(words.size()));
      String piece =
          random.nextInt(4) == 0
              ? words.get(random.nextInt(words.size())).group()
              : PIECES.get(random.nextInt(PIECES.size()));
      text = text.substring(0, word.start()) + piece + text.substring(word.end());
    }
    byte[] bytes = text.getBytes(random.nextInt(10) == 0 ? UTF_16LE : UTF_8);
    byte[] start = Arrays.copyOf(bytes, random.nextInt(bytes.length));
    return switch (random.nextInt(6)) {
      case 0 -> start;
      case 1 ->
          Bytes.concat(
              start, Arrays.copyOfRange(bytes, random.nextInt(bytes.length), bytes.length));
      case 2 -> {
        bytes[start.length] ^= (byte) (1 << random.nextInt(8));
        yield bytes;
      }
      default -> bytes;
    };
  }
}
