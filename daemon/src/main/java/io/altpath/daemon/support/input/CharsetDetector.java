package io.altpath.daemon.support.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Works out a file's character encoding from its bytes. */
final class CharsetDetector {
  private static final Pattern XML_DECLARATION =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");
  private static final int BLOCK_BYTES = 1 << 16;

  private CharsetDetector() {}

  static Charset detect(ByteSource bytes, Warnings warnings) throws IOException {
    String head = new String(bytes.slice(0, 200).read(), ISO_8859_1);
    refuseArchives(head);
    if (head.startsWith("\377\376\0\0") || head.matches("(?s)[^\0]\0\0\0[^\0]\0\0\0.*")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.startsWith("\0\0\376\377") || head.matches("(?s)\0\0\0[^\0]\0\0\0[^\0].*")) {
      return Charset.forName("UTF-32BE");
    }
    if (head.startsWith("\377\376") || head.matches("(?s)[^\0]\0[^\0]\0.*")) {
      return UTF_16LE;
    }
    if (head.startsWith("\376\377") || head.matches("(?s)\0[^\0]\0[^\0].*")) {
      return UTF_16BE;
    }
    Matcher declaration = XML_DECLARATION.matcher(head);
    if (declaration.lookingAt() && Charset.isSupported(declaration.group(1))) {
      Charset declared = Charset.forName(declaration.group(1));
      // Editors change the encoding and leave the declaration, so valid UTF-8 overrules it.
      if (!declared.name().contains("UTF")) {
        return scan(bytes).firstBadLine == 0 ? UTF_8 : declared;
      }
    }
    return utf8OrWindows(scan(bytes), warnings);
  }

  private static void refuseArchives(String head) {
    if (head.startsWith("\037\213")) {
      throw new BadInputException("the file is compressed with gzip: unpack it first");
    }
    if (head.startsWith("PK\3\4") || head.startsWith("\320\317\021\340")) {
      throw new BadInputException("the file is a workbook or a zip archive: save it as CSV");
    }
  }

  private static Charset utf8OrWindows(Utf8Scan scan, Warnings warnings) {
    if (scan.firstBadLine == 0) {
      return UTF_8;
    }
    if (scan.hasMultibyte) {
      throw new BadInputException(
          "line " + scan.firstBadLine + ": UTF-8 is mixed with another encoding: save as UTF-8");
    }
    warnings.add("line " + scan.firstBadLine + " is not UTF-8: read the file as Windows-1252");
    return Charset.forName("windows-1252");
  }

  private static Utf8Scan scan(ByteSource bytes) throws IOException {
    Utf8Scan scan = new Utf8Scan();
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.allocate(BLOCK_BYTES);
    CharBuffer out = CharBuffer.allocate(BLOCK_BYTES);
    try (InputStream stream = bytes.openStream()) {
      for (boolean last = false; !last; in.compact()) {
        in.position(in.position() + stream.readNBytes(in.array(), in.position(), in.remaining()));
        last = in.hasRemaining();
        in.flip();
        for (boolean bad = true; bad; ) {
          bad = decoder.decode(in, out.clear(), last).isError();
          scan.see(out.array(), out.position(), bad);
          in.position(in.position() + (bad ? 1 : 0));
        }
      }
    }
    return scan;
  }

  /** The result of decoding a file as UTF-8. */
  private static final class Utf8Scan {
    private int line = 1;
    private char previous;
    private int firstBadLine;
    private boolean hasMultibyte;

    void see(char[] chars, int count, boolean thenBadByte) {
      for (int i = 0; i < count; i++) {
        char c = chars[i];
        line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
        hasMultibyte |= c > 0x7f;
        previous = c;
      }
      if (thenBadByte && firstBadLine == 0) {
        firstBadLine = line;
      }
    }
  }
}
