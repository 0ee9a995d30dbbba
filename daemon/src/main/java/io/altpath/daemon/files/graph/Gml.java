package io.altpath.daemon.files.graph;

import io.altpath.daemon.files.graph.GraphElement.Direction;
import io.altpath.daemon.files.graph.GraphElement.Scope;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads GML, Himsolt's Graph Modelling Language: nested lists of keys and values. */
final class Gml {
  private static final Pattern KEY = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.-]*");
  private static final Pattern DRAWING = Pattern.compile("(graphics|LabelGraphics|edgeAnchor)\\.");
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,7}|#[xX]\\p{XDigit}{1,6}|[a-zA-Z]{2,7});");
  private static final Map<String, String> CHARACTERS =
      Map.of(
          "amp", "&", "quot", "\"", "lt", "<", "gt", ">", "apos", "'", "szlig", "ß", "aelig", "æ",
          "AElig", "Æ", "oslash", "ø", "Oslash", "Ø");
  private static final Map<String, String> ACCENTS =
      Map.of(
          "grave", "\u0300", "acute", "\u0301", "circ", "\u0302", "tilde", "\u0303", "uml",
          "\u0308", "ring", "\u030a", "cedil", "\u0327");

  /** NetworkX puts this before the only item of a list. */
  private static final String LIST_START = "_networkx_list_start";

  private final BracketedText text;
  private final GraphVisitor visitor;
  private boolean fromYed;
  private long elementChars;

  private Gml(BracketedText text, GraphVisitor visitor) {
    this.text = text;
    this.visitor = visitor;
  }

  static void read(TextFile file, GraphVisitor visitor) {
    BracketedText.read(file, "[]", true, text -> new Gml(text, visitor).readFile());
  }

  private void readFile() throws IOException {
    boolean seenGraph = false;
    for (String key; (key = nextKey()) != null; text.nextEntry()) {
      if (key.equals("graph") && text.isList()) {
        if (seenGraph) {
          throw new BadInputException("a second graph: keep one graph to a file");
        }
        seenGraph = true;
        readGraph();
      } else if (key.equals("Creator") && !text.isList()) {
        fromYed = value().contains("yFiles");
      } else {
        text.skip();
      }
    }
  }

  private void readGraph() throws IOException {
    for (String key; (key = nextKey()) != null; text.nextEntry()) {
      if (!text.isList()) {
        visitor.graphAttribute(key, value());
      } else if (key.equals("node")) {
        visitor.node(readElement());
      } else if (key.equals("edge")) {
        visitor.edge(readElement());
      } else if (key.equals("units")) {
        readElement()
            .attributes()
            .forEach(each -> visitor.graphAttribute("units." + each.name(), each.text()));
      } else if (key.matches("demands?") && visitor.wantsDemands()) {
        readDemands();
      } else {
        text.skip();
      }
    }
  }

  /** Reads one demand, or a list for each source with a value for each destination. */
  private void readDemands() throws IOException {
    GraphElement single = new GraphElement(text.line());
    for (String source; (source = nextKey()) != null; ) {
      if (!text.isList()) {
        single.add(source, value());
        continue;
      }
      for (String target; (target = nextKey()) != null; text.nextEntry()) {
        GraphElement demand = new GraphElement(text.line());
        demand.source = source;
        demand.target = target;
        demand.add("demand", value());
        visitor.demand(demand);
      }
    }
    if (!single.attributes().isEmpty()) {
      visitor.demand(single);
    }
  }

  private GraphElement readElement() throws IOException {
    GraphElement element = new GraphElement(text.line());
    Map<String, List<String>> values = new LinkedHashMap<>();
    elementChars = 0;
    collect("", values);
    List<String> ends = List.of("id", "source", "target");
    values.forEach(
        (key, items) -> {
          if (ends.contains(key) && items.size() > 1) {
            throw new BadInputException(key + " is given twice");
          }
          String value = String.join(", ", items);
          switch (key) {
            case "id" -> element.id = value;
            case "source" -> element.source = value;
            case "target" -> element.target = value;
            case "pos" -> element.setPosition(items);
            default -> {
              if (!DRAWING.matcher(key).lookingAt()) {
                element.add(key, value, key.contains(".") ? Scope.NESTED : Scope.OWN);
              }
            }
          }
        });
    if (fromYed) {
      String arrow = first(values, "graphics.arrow");
      element.drawn =
          Direction.ofArrows(
              YedDrawing.isArrow(first(values, "graphics.sourceArrow"))
                  || arrow.matches("first|both"),
              YedDrawing.isArrow(first(values, "graphics.targetArrow"))
                  || arrow.matches("last|both"));
    }
    return element;
  }

  /** Gathers values by their paths. A key that repeats is a list. */
  private void collect(String path, Map<String, List<String>> values) throws IOException {
    for (String key; (key = nextKey()) != null; ) {
      if (text.isList() && path.isEmpty()) {
        collect(GraphElement.abridge(key) + ".", values);
      } else if (text.isList()) {
        while (nextKey() != null) {
          text.skip();
        }
      } else if (!value().equals(LIST_START)) {
        values.computeIfAbsent(path + key, absent -> new ArrayList<>(1)).add(value());
        GraphElement.requireAttributeCount(values.size());
        elementChars += key.length() + value().length();
        InputLimits.requireAtMost(
            elementChars, InputLimits.ENTRY_CHARS, "characters in one node or edge");
      }
    }
  }

  private static String first(Map<String, List<String>> values, String path) {
    return values.getOrDefault(path, List.of("none")).get(0);
  }

  /** Takes a key and the first token of its value, or returns null at the end of the list. */
  private @Nullable String nextKey() throws IOException {
    if (!text.next()) {
      return null;
    }
    String key = text.word("a key");
    if (!KEY.matcher(key).matches()) {
      throw text.expected("a key");
    }
    if (!text.next()) {
      throw text.expected("a value for " + SafeText.quote(key));
    }
    return key;
  }

  private String value() {
    String value = text.word("a number or a string");
    return value.indexOf('&') < 0
        ? value
        : ENTITY.matcher(value).replaceAll(entity -> Matcher.quoteReplacement(decode(entity)));
  }

  /** GML is ASCII, and writes other characters as HTML does. */
  private static String decode(MatchResult entity) {
    String name = entity.group(1);
    if (name.startsWith("#")) {
      boolean hex = Character.isLetter(name.charAt(1));
      int code = Integer.parseInt(name.substring(hex ? 2 : 1), hex ? 16 : 10);
      boolean valid =
          code > 0
              && Character.isValidCodePoint(code)
              && Character.getType(code) != Character.SURROGATE;
      return valid ? Character.toString(code) : entity.group();
    }
    String accent = ACCENTS.get(name.substring(1));
    return accent == null
        ? CHARACTERS.getOrDefault(name, entity.group())
        : Normalizer.normalize(name.charAt(0) + accent, Normalizer.Form.NFC);
  }
}
