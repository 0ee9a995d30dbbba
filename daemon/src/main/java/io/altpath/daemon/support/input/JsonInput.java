package io.altpath.daemon.support.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Walks a JSON file without holding it, and knows the line and path of the current value. Each
 * method consumes that value whole.
 */
public final class JsonInput {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS) // Python writes NaN for no value.
          .streamReadConstraints(StreamReadConstraints.builder().maxNameLength(1000).build())
          .build();
  private static final Pattern PARSER_MESSAGE_SUFFIX =
      Pattern.compile(
          "(?s)(: enable `| \\(not recognized as| \\(for \\w+ starting at|, from `| \\(consider).*");
  private static final int MAX_FIELDS = 10_000;

  private final TextReader text;
  private final JsonParser parser;
  private boolean stopped;

  /** Makes something of the current value. */
  @FunctionalInterface
  public interface Document<T> {
    T read(JsonInput json) throws IOException;
  }

  /** Consumes the value of a field. */
  @FunctionalInterface
  public interface FieldReader {
    void read(String name) throws IOException;
  }

  /** Consumes an element of an array. */
  @FunctionalInterface
  public interface ElementReader {
    void read() throws IOException;
  }

  private JsonInput(TextReader text) throws IOException {
    this.text = text;
    this.parser = FACTORY.createParser(text);
  }

  /** Reads a file that holds one JSON value. */
  public static <T> T read(TextFile file, Document<T> document) {
    return file.read(text -> new JsonInput(text).readDocument(document));
  }

  /** Visits the fields of an object, passing over those that are null. */
  public void fields(FieldReader reader) throws IOException {
    expect(isObject(), "an object");
    Set<String> seen = new HashSet<>();
    while (!stopped && next() != JsonToken.END_OBJECT) {
      String name = parser.currentName();
      next();
      if (!seen.add(name)) {
        throw refuse("the field is given twice");
      }
      if (seen.size() > MAX_FIELDS) {
        throw refuse("too many fields in one object: the limit is 10,000");
      }
      if (!parser.hasToken(JsonToken.VALUE_NULL)) {
        reader.read(name);
      }
    }
  }

  /** Visits the elements of an array. Each of an outermost array counts as one entry. */
  public void elements(ElementReader reader) throws IOException {
    expect(isArray(), "a list");
    boolean outermost = !isWithinArray();
    while (!stopped && next() != JsonToken.END_ARRAY) {
      if (outermost) {
        text.nextEntry();
      }
      reader.read();
    }
  }

  /** Passes over a value, which may be of any size unless it is part of an entry. */
  public void skip() throws IOException {
    skip(!isWithinArray());
  }

  /** Passes over a value of any size, within an entry of which nothing more is kept. */
  public void skipAnySize() throws IOException {
    skip(true);
  }

  private void skip(boolean anySize) throws IOException {
    for (int open = parser.currentToken().isStructStart() ? 1 : 0; open > 0; ) {
      JsonToken token = next();
      open += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      if (anySize) {
        text.nextEntry();
      }
    }
  }

  /** See {@link TextReader#nextEntry}. */
  public void nextEntry() {
    text.nextEntry();
  }

  /** Leaves the rest of the file unread: every visit in progress ends. */
  public void stop() {
    stopped = true;
  }

  public boolean isObject() {
    return parser.hasToken(JsonToken.START_OBJECT);
  }

  public boolean isArray() {
    return parser.hasToken(JsonToken.START_ARRAY);
  }

  public boolean isNull() {
    return parser.hasToken(JsonToken.VALUE_NULL);
  }

  public boolean isScalar() {
    return parser.currentToken().isScalarValue();
  }

  /** Returns a string, or a number or boolean as it was written. */
  public String scalar() throws IOException {
    expect(isScalar() && !parser.hasToken(JsonToken.VALUE_NULL), "a single value");
    String value = parser.getText();
    for (int i = 0; i < value.length(); i += Character.charCount(value.codePointAt(i))) {
      if (Character.getType(value.codePointAt(i)) == Character.SURROGATE) {
        throw refuse("the text holds half of a Unicode surrogate pair");
      }
    }
    return value;
  }

  /** Returns a finite number, which may be in quotes. */
  public double number() throws IOException {
    expect(isScalar(), "a number");
    try {
      double value =
          parser.currentToken().isNumeric() ? parser.getDoubleValue() : decimal().doubleValue();
      expect(Double.isFinite(value), "a finite number");
      return value;
    } catch (NumberFormatException e) {
      throw mismatch("a number");
    }
  }

  /** Returns a number exactly. Converting a million quoted digits would take many seconds. */
  BigDecimal decimal() throws IOException {
    String digits = scalar();
    if (digits.length() > DecimalMark.MAX_CHARS) {
      throw new NumberFormatException("too many digits");
    }
    return new BigDecimal(digits);
  }

  /** Returns true or false, which may be in quotes. */
  public boolean bool() throws IOException {
    String value = parser.getText();
    expect(value.equals("true") || value.equals("false"), "true or false");
    return value.equals("true");
  }

  /** The line of the current value. */
  public int line() {
    return parser.currentTokenLocation().getLineNr();
  }

  /** Returns a refusal at the current value, as in "line 3: links[0].metric: ...". */
  public BadInputException refuse(String cause) {
    StringBuilder path = new StringBuilder();
    for (var at = parser.getParsingContext(); at != null; at = at.getParent()) {
      if (at.inArray() && at.hasCurrentIndex()) {
        path.insert(0, "[" + at.getCurrentIndex() + "]");
      } else if (at.hasCurrentName()) {
        String quoted = SafeText.quote(at.getCurrentName());
        path.insert(0, "." + quoted.substring(1, quoted.length() - 1));
      }
    }
    String place = path.isEmpty() ? "" : path.toString().replaceFirst("^\\.", "") + ": ";
    return new BadInputException("line " + line() + ": " + place + cause);
  }

  /** Runs a step, and gives any refusal from it the place of the value just read. */
  public void withLocation(Runnable step) {
    try {
      step.run();
    } catch (BadInputException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the refusal of a value that is not of the kind wanted, such as "a number". */
  public BadInputException mismatch(String wanted) throws IOException {
    String found =
        isScalar() ? SafeText.quote(parser.getText()) : isArray() ? "a list" : "an object";
    return refuse("expected " + wanted + ", not " + found);
  }

  private void expect(boolean holds, String wanted) throws IOException {
    if (!holds) {
      throw mismatch(wanted);
    }
  }

  private boolean isWithinArray() {
    for (var at = parser.getParsingContext().getParent(); at != null; at = at.getParent()) {
      if (at.inArray()) {
        return true;
      }
    }
    return false;
  }

  private JsonToken next() throws IOException {
    JsonToken token = parser.nextToken();
    if (parser.getParsingContext().getNestingDepth() > InputLimits.NESTING) {
      throw new BadInputException(
          "line "
              + line()
              + ": nested too deeply: the limit is "
              + InputLimits.NESTING
              + " levels");
    }
    return token;
  }

  private <T> T readDocument(Document<T> document) throws IOException {
    try {
      if (parser.nextToken() == null) {
        throw new BadInputException("the file is empty");
      }
      T result = document.read(this);
      if (!stopped && parser.nextToken() != null) {
        throw new BadInputException("line " + line() + ": more follows the end of the JSON");
      }
      return result;
    } catch (JsonProcessingException e) {
      String cause =
          e instanceof JsonEOFException
              ? "the file ends too soon"
              : PARSER_MESSAGE_SUFFIX.matcher(e.getOriginalMessage()).replaceFirst("");
      var at = parser.currentLocation();
      throw new BadInputException(
          String.format(
              "line %s, column %s: not valid JSON: %s",
              at.getLineNr(), at.getColumnNr(), SafeText.escape(cause)),
          e);
    }
  }
}
