package io.altpath.daemon.support.input;

import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A user's file as text, however it was saved: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line
 * ends. It can be read many times, even if it came from a pipe. Every refusal names the file.
 */
public final class TextFile {
  private static final int MAX_PIPED_BYTES_IN_MEMORY = 4 << 20;
  private static final int HEAD_CHARS = 1 << 16;
  private static final Pattern JSON_START = Pattern.compile("\\s*(\\{|\\[\\s*([\\[\\]{\"]|$))");

  private final String name;
  private final ByteSource bytes;
  private final long sizeBytes;
  private final Charset charset;
  private final Warnings warnings = new Warnings();

  /** Makes something of a file's text. */
  @FunctionalInterface
  public interface Parser<T> {
    T parse(TextReader text) throws IOException;
  }

  private TextFile(String name, ByteSource bytes) throws IOException {
    this.name = name;
    this.bytes = bytes;
    this.sizeBytes = bytes.size();
    if (sizeBytes > InputLimits.FILE_BYTES) {
      throw new BadInputException("the file is too large: the limit is 256 MB");
    }
    this.charset = CharsetDetector.detect(bytes, warnings);
  }

  /** Opens a file, a pipe, or standard input for "-". */
  public static TextFile of(Path path) {
    boolean standardInput = path.toString().equals("-");
    String name = standardInput ? "standard input" : SafeText.escape(path.toString());
    try {
      if (standardInput) {
        return new TextFile(name, spool(System.in));
      }
      if (Files.isRegularFile(path)) {
        return new TextFile(name, MoreFiles.asByteSource(path));
      }
      try (InputStream pipe = Files.newInputStream(path)) {
        return new TextFile(name, spool(pipe));
      }
    } catch (IOException e) {
      throw new BadInputException(describe(e), e).at(name);
    } catch (BadInputException e) {
      throw e.at(name);
    }
  }

  /** Treats bytes in memory as a file of this name. */
  public static TextFile of(String name, byte[] content) {
    try {
      return new TextFile(name, ByteSource.wrap(content));
    } catch (IOException e) {
      throw new BadInputException(describe(e), e).at(name);
    } catch (BadInputException e) {
      throw e.at(name);
    }
  }

  /** Treats text in memory as a file of this name. */
  public static TextFile of(String name, String content) {
    return of(name, content.getBytes(StandardCharsets.UTF_8));
  }

  /** The name to show in messages. */
  public String name() {
    return name;
  }

  public long sizeBytes() {
    return sizeBytes;
  }

  /** What the user should know about the decoding. */
  public List<String> warnings() {
    return warnings.lines();
  }

  /** Streams the text to a parser, and puts the file's name before any refusal. */
  public <T> T read(Parser<T> parser) {
    try (var text =
        new TextReader(new InputStreamReader(bytes.openStream(), charset.newDecoder()))) {
      return parser.parse(text);
    } catch (CharacterCodingException e) {
      throw new BadInputException("the text is not valid " + charset + ": save as UTF-8", e)
          .at(name);
    } catch (IOException e) {
      throw new BadInputException(describe(e), e).at(name);
    } catch (BadInputException e) {
      throw e.at(name);
    }
  }

  /** Returns the whole text of a small file, such as a configuration. The limit is 1 MB. */
  public String text() {
    String text = read(reader -> readUpTo(reader, InputLimits.ENTRY_CHARS + 1));
    if (text.length() > InputLimits.ENTRY_CHARS) {
      throw new BadInputException("the file is too large: the limit is 1 MB").at(name);
    }
    return text;
  }

  /** Returns the start of the text, to recognise a format by. */
  public String head() {
    String head = read(reader -> readUpTo(reader, HEAD_CHARS));
    if (head.isBlank() && head.length() < HEAD_CHARS) {
      throw new BadInputException("the file is empty").at(name);
    }
    return head;
  }

  /** Whether it begins as JSON does. A heading such as "[links]" does not. */
  public boolean startsAsJson() {
    return JSON_START.matcher(head()).lookingAt();
  }

  /** Makes the refusal of a file that is in none of the expected formats. */
  public BadInputException notA(String kind, String expected) {
    String start = SafeText.quote(head().strip().lines().findFirst().orElse(""));
    return new BadInputException(
            "not a " + kind + ": expected " + expected + ", but it starts with " + start)
        .at(name);
  }

  /** Says in a few words why a file could not be read or written. */
  public static String describe(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    return e instanceof AccessDeniedException
        ? "permission denied"
        : SafeText.escape(String.valueOf(e.getMessage()));
  }

  private static String readUpTo(TextReader reader, int chars) throws IOException {
    StringBuilder text = new StringBuilder();
    char[] block = new char[8192];
    for (int count; text.length() < chars && (count = reader.read(block)) >= 0; ) {
      text.append(block, 0, count);
      reader.nextEntry();
    }
    return text.toString();
  }

  private static ByteSource spool(InputStream pipe) throws IOException {
    byte[] start = pipe.readNBytes(MAX_PIPED_BYTES_IN_MEMORY);
    if (start.length < MAX_PIPED_BYTES_IN_MEMORY) {
      return ByteSource.wrap(start);
    }
    Path copy = Files.createTempFile("altpath", null);
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      out.write(start);
      ByteStreams.limit(pipe, InputLimits.FILE_BYTES + 1 - start.length).transferTo(out);
    }
    return MoreFiles.asByteSource(copy);
  }
}
