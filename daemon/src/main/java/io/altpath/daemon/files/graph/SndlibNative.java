package io.altpath.daemon.files.graph;

import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads SNDlib's native format: sections such as {@code LINKS ( ... )}. */
final class SndlibNative {
  private static final Pattern SECTION = Pattern.compile("[A-Z_]+");
  private static final Pattern UNIT = Pattern.compile("(?:^| )unit ?= ?(\\S+)");

  private final BracketedText text;
  private final GraphVisitor visitor;

  private SndlibNative(BracketedText text, GraphVisitor visitor) {
    this.text = text;
    this.visitor = visitor;
  }

  static void read(TextFile file, GraphVisitor visitor) {
    BracketedText.read(file, "()", false, text -> new SndlibNative(text, visitor).readFile());
  }

  private void readFile() throws IOException {
    int firstLine = 0;
    while (text.next()) {
      String word = text.word("a section");
      firstLine = word.startsWith("?") ? text.line() : firstLine;
      if (text.line() == firstLine) {
        continue;
      }
      if (!SECTION.matcher(word).matches()) {
        throw text.expected("a section, such as LINKS");
      }
      text.enter();
      if (word.equals("META")) {
        readMeta();
      } else if (word.equals("NODES")) {
        readNodes();
      } else if (word.equals("LINKS")) {
        readLinks();
      } else if (word.equals("DEMANDS") && visitor.wantsDemands()) {
        readDemands();
      } else {
        text.skip();
      }
    }
  }

  private void readMeta() throws IOException {
    StringJoiner words = new StringJoiner(" ");
    while (text.next()) {
      if (text.isList()) {
        while (text.next()) {
          text.skip();
        }
      } else {
        words.add(GraphElement.abridge(text.word("a word")));
        InputLimits.requireAtMost(words.length(), InputLimits.ENTRY_CHARS, "characters in META");
      }
    }
    Matcher unit = UNIT.matcher(words.toString());
    if (unit.find()) {
      visitor.graphAttribute("unit", unit.group(1));
    }
  }

  /** {@code id ( x y )}, where the place may be left out. */
  private void readNodes() throws IOException {
    for (boolean more = text.next(); more; text.nextEntry()) {
      GraphElement node = new GraphElement(text.line());
      node.id = text.word("a node");
      more = text.next();
      if (more && text.isList()) {
        node.setPosition(restOfList());
        more = text.next();
      }
      visitor.node(node);
    }
  }

  /** {@code id ( ends ) capacity, its cost, routing cost, setup cost ( modules )}. */
  private void readLinks() throws IOException {
    for (; text.next(); text.nextEntry()) {
      GraphElement link = SndlibLinks.link(text.line(), text.word("a link"));
      readEnds(link);
      SndlibLinks.add(link, SndlibLinks.CAPACITY, text.nextWord("the installed capacity"));
      text.nextWord("the cost of the installed capacity");
      SndlibLinks.add(link, SndlibLinks.ROUTING_COST, text.nextWord("the routing cost"));
      SndlibLinks.add(link, SndlibLinks.SETUP_COST, text.nextWord("the setup cost"));
      text.enter();
      List<String> modules = restOfList();
      if (modules.size() >= 2) {
        SndlibLinks.add(link, SndlibLinks.MODULE_CAPACITY, modules.get(0));
        SndlibLinks.add(link, SndlibLinks.MODULE_COST, modules.get(1));
      }
      visitor.edge(link);
    }
  }

  /** {@code id ( ends ) routing unit, value, most hops}. */
  private void readDemands() throws IOException {
    for (; text.next(); text.nextEntry()) {
      GraphElement demand = new GraphElement(text.line());
      demand.id = text.word("a demand");
      readEnds(demand);
      text.nextWord("the routing unit");
      demand.add("demand", text.nextWord("the demand's value"));
      String maxHops = text.nextWord("the longest path, or UNLIMITED");
      if (!maxHops.equalsIgnoreCase("UNLIMITED")) {
        demand.add("max_path_length", maxHops);
      }
      visitor.demand(demand);
    }
  }

  private void readEnds(GraphElement element) throws IOException {
    text.enter();
    element.source = text.nextWord("the source");
    element.target = text.nextWord("the target");
    text.leave();
  }

  private List<String> restOfList() throws IOException {
    List<String> numbers = new ArrayList<>();
    while (text.next()) {
      numbers.add(text.word("a number"));
    }
    return numbers;
  }
}
