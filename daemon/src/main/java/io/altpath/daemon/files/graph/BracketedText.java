package io.altpath.daemon.files.graph;

import com.google.common.base.CharMatcher;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.TextReader;
import java.io.IOException;

/**
 * Splits text into words, marks and quoted strings, as GML and SNDlib's native format have them.
 */
final class BracketedText {
  private final TextReader text;
  private final char[] buffer = new char[8192];
  private final char open;
  private final char close;
  private final boolean hasStrings;
  private int position;
  private int limit;
  private int line = 1;
  private int tokenLine = 1;
  private int depth;
  private String token = "";
  private Kind kind = Kind.WORD;

  private enum Kind {
    WORD,
    OPEN,
    CLOSE,
    END
  }

  /** Consumes the whole text. */
  interface Document {
    void read(BracketedText text) throws IOException;
  }

  private BracketedText(TextReader text, char open, char close, boolean hasStrings) {
    this.text = text;
    this.open = open;
    this.close = close;
    this.hasStrings = hasStrings;
  }

  /** Reads a file. A refusal from {@code document} gets the line of the last token taken. */
  static void read(TextFile file, String brackets, boolean hasStrings, Document document) {
    file.read(
        text -> {
          var tokens = new BracketedText(text, brackets.charAt(0), brackets.charAt(1), hasStrings);
          try {
            document.read(tokens);
            return tokens;
          } catch (BadInputException e) {
            throw e.at("line " + tokens.line());
          }
        });
  }

  /** Takes the next token, and says whether it is within the current list or the file. */
  boolean next() throws IOException {
    int c = skipBlanks();
    tokenLine = line;
    if (c < 0) {
      if (depth > 0) {
        throw new BadInputException("the file ends before a \"" + close + "\"");
      }
      kind = Kind.END;
      return false;
    }
    kind = c == open ? Kind.OPEN : c == close ? Kind.CLOSE : Kind.WORD;
    token =
        kind != Kind.WORD
            ? String.valueOf((char) take())
            : hasStrings && c == '"' ? string() : bareWord();
    depth += kind == Kind.OPEN ? 1 : kind == Kind.CLOSE ? -1 : 0;
    if (depth < 0) {
      throw new BadInputException("a \"" + close + "\" closes nothing");
    }
    InputLimits.requireDepth(depth);
    return kind != Kind.CLOSE;
  }

  /** Whether the current token opens a list. */
  boolean isList() {
    return kind == Kind.OPEN;
  }

  /** Returns the current token, which must be a word or a string. */
  String word(String wanted) {
    if (kind != Kind.WORD) {
      throw expected(wanted);
    }
    return token;
  }

  String nextWord(String wanted) throws IOException {
    next();
    return word(wanted);
  }

  /** Takes the opening of a list. */
  void enter() throws IOException {
    if (!next() || !isList()) {
      throw expected("\"" + open + "\"");
    }
  }

  /** Takes the end of a list. */
  void leave() throws IOException {
    if (next()) {
      throw expected("\"" + close + "\"");
    }
  }

  /** Consumes the list that the current token opens, if it does, whatever its size. */
  void skip() throws IOException {
    for (int outer = isList() ? depth - 1 : depth; depth > outer; text.nextEntry()) {
      next();
    }
  }

  /** See {@link TextReader#nextEntry}. */
  void nextEntry() {
    text.nextEntry();
  }

  int line() {
    return tokenLine;
  }

  BadInputException expected(String wanted) {
    String found = kind == Kind.END ? "the end of the file" : SafeText.quote(token);
    return new BadInputException("expected " + wanted + ", not " + found);
  }

  private int skipBlanks() throws IOException {
    boolean inComment = false;
    for (int c; (c = peek()) >= 0; take()) {
      inComment = c == '#' || (inComment && c != '\n');
      if (!inComment && !isBlank(c)) {
        return c;
      }
    }
    return -1;
  }

  private String bareWord() throws IOException {
    StringBuilder word = new StringBuilder();
    for (int c;
        (c = peek()) >= 0
            && !isBlank(c)
            && c != open
            && c != close
            && !(hasStrings && c == '"'); ) {
      word.append((char) take());
    }
    return word.toString();
  }

  private String string() throws IOException {
    StringBuilder string = new StringBuilder();
    take();
    for (int c; (c = take()) != '"'; string.append((char) c)) {
      if (c < 0) {
        throw new BadInputException("a quoted string is not closed");
      }
    }
    return string.toString();
  }

  private static boolean isBlank(int c) {
    return CharMatcher.whitespace().matches((char) c);
  }

  private int peek() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, text.read(buffer));
    }
    return position < limit ? buffer[position] : -1;
  }

  private int take() throws IOException {
    int c = peek();
    position += c < 0 ? 0 : 1;
    line += c == '\n' ? 1 : 0;
    return c;
  }
}
