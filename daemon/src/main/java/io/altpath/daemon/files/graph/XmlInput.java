package io.altpath.daemon.files.graph;

import com.google.common.io.CharStreams;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.input.TextReader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Walks the elements of an XML file without holding it. It loads no DTD and no entity. */
final class XmlInput {
  private static final Pattern INTERNAL_DTD = Pattern.compile("<!DOCTYPE[^>]*\\[");
  private static final Pattern COMMENT = Pattern.compile("(?s)<!--.*?(-->|$)");
  private static final Pattern FIRST_ELEMENT = Pattern.compile("<(?:\\w++:)?+(\\w++)");

  private final TextReader text;
  private final XMLStreamReader parser;
  private final int linesSkipped;
  private int depth;

  /** Consumes the current element. */
  interface ElementReader {
    void read(XmlInput xml) throws XMLStreamException;
  }

  private XmlInput(TextReader text, int linesSkipped) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    this.text = text;
    this.parser = factory.createXMLStreamReader(text);
    this.linesSkipped = linesSkipped;
  }

  /** Reads a file. A refusal from {@code document} gets the line that the parser has reached. */
  static void read(TextFile file, ElementReader document) {
    String head = file.head();
    // XML allows nothing before its declaration, but people paste blank lines there.
    String blank = head.substring(0, head.indexOf('<'));
    int lines = (int) blank.chars().filter(c -> c == '\n').count();
    file.read(
        text -> {
          if (INTERNAL_DTD.matcher(head).find()) {
            throw new BadInputException("the DOCTYPE declares entities, which are never loaded");
          }
          try {
            CharStreams.skipFully(text, blank.length());
            return new XmlInput(text, lines).readDocument(document);
          } catch (XMLStreamException e) {
            int line = lines + (e.getLocation() == null ? 1 : e.getLocation().getLineNumber());
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "");
            throw new BadInputException(
                "line " + line + ": not valid XML: " + SafeText.escape(cause), e);
          }
        });
  }

  /** Returns the name of the root element, or nothing if the file does not start as XML should. */
  static String rootName(TextFile file) {
    Matcher root = FIRST_ELEMENT.matcher(COMMENT.matcher(file.head()).replaceAll(""));
    return root.find() ? root.group(1) : "";
  }

  /** Enters the next child of the current element, or leaves that element if it has no more. */
  boolean nextChild() throws XMLStreamException {
    int parent = depth;
    while (depth == parent) {
      next();
    }
    return depth > parent;
  }

  /** Consumes the current element, and returns the text directly within it. */
  String text() throws XMLStreamException {
    return text(XmlInput::skip);
  }

  /** As {@link #text()}, and hands on each child. Text past the size of one entry is left out. */
  String text(ElementReader children) throws XMLStreamException {
    StringBuilder content = new StringBuilder();
    for (int own = depth; depth >= own; text.nextEntry()) {
      next();
      if (depth > own) {
        children.read(this);
      } else if (parser.isCharacters() && content.length() <= InputLimits.ENTRY_CHARS) {
        content.append(parser.getText());
      }
    }
    return content.toString();
  }

  /** Consumes the current element, whatever its size. */
  void skip() throws XMLStreamException {
    for (int own = depth; depth >= own; text.nextEntry()) {
      next();
    }
  }

  /** See {@link TextReader#nextEntry}. */
  void nextEntry() {
    text.nextEntry();
  }

  String name() {
    return parser.getLocalName();
  }

  String attribute(String name, String defaultValue) {
    String value = parser.getAttributeValue(null, name);
    return value == null ? defaultValue : value;
  }

  String required(String attribute) {
    String value = attribute(attribute, "");
    if (value.isEmpty()) {
      throw new BadInputException("<" + name() + "> has no " + attribute);
    }
    return value;
  }

  int line() {
    return linesSkipped + parser.getLocation().getLineNumber();
  }

  private int readDocument(ElementReader document) throws XMLStreamException {
    try {
      nextChild();
      document.read(this);
      while (parser.hasNext()) {
        next();
      }
      return line();
    } catch (BadInputException e) {
      throw e.at("line " + line());
    }
  }

  private void next() throws XMLStreamException {
    parser.next();
    depth += parser.isStartElement() ? 1 : parser.isEndElement() ? -1 : 0;
    InputLimits.requireDepth(depth);
  }
}
