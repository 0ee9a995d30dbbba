package io.altpath.daemon.files.lsdb;

import com.google.common.io.Resources;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.altpath.daemon.model.igp.LinkStateDatabase;
import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The replies that were saved from a lab of six routers, and the lab's definition. */
public enum SavedLab {
  OSPF_8("ospf-8.4.4"),
  OSPF_10("ospf-10.3"),
  ISIS_8("isis-8.4.4"),
  ISIS_10("isis-10.3");

  /** This reply was not saved. The metrics are r1's and r4's to r3 in their routing tables. */
  private static final String ASBR_SUMMARIES =
      """
      {"routerId": "10.255.0.1", "asbrSummaryLinkStates": {"areas": {"0.0.0.1": [
        {"lsaAge": 9, "linkStateId": "10.255.0.3", "advertisingRouter": "10.255.0.1", "tos0Metric": 10},
        {"lsaAge": 9, "linkStateId": "10.255.0.3", "advertisingRouter": "10.255.0.4", "tos0Metric": 55}
      ]}}
      }""";

  final String folder;

  SavedLab(String folder) {
    this.folder = folder;
  }

  public boolean isOspf() {
    return folder.startsWith("ospf");
  }

  public static String router(int number) {
    return "10.255.0." + number;
  }

  public String text(String name) {
    try {
      return Resources.toString(
          Resources.getResource("io/altpath/lsdb/" + folder + "/" + name), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The replies by command. */
  public Map<String, String> replies() {
    Map<String, String> replies = new LinkedHashMap<>();
    if (!isOspf()) {
      replies.put(IsisDatabase.HOSTNAMES, text("hostname.txt"));
      replies.put(IsisDatabase.DETAIL, text("detail.txt"));
      return replies;
    }
    for (LsaType type : LsaType.values()) {
      replies.put(
          type.command(),
          switch (type) {
            case OPAQUE_AREA -> text("opaque-area.txt");
            case NSSA_EXTERNAL ->
                "{\"routerId\":\"10.255.0.1\",\"" + type.jsonField + "\":{\"areas\":{}}}";
            case ASBR_SUMMARY -> ASBR_SUMMARIES;
            default -> text(type.name().toLowerCase(Locale.ROOT) + ".json");
          });
    }
    if (this == OSPF_8) {
      replies.put(LsaType.OPAQUE_AREA.command() + " json", text("opaque-area.json"));
    }
    return replies;
  }

  public LinkStateDatabase database() {
    return database(replies());
  }

  LinkStateDatabase database(Map<String, String> replies) {
    Function<String, TextFile> ask = command -> TextFile.of(command, replies.get(command));
    if (!isOspf()) {
      return IsisDatabase.read(ask.apply(IsisDatabase.DETAIL), ask.apply(IsisDatabase.HOSTNAMES))
          .toDatabase();
    }
    OspfDatabase ospf = new OspfDatabase();
    try {
      for (LsaType type : LsaType.values()) {
        ospf.read(type, "", key -> true, ask::apply);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ospf.toDatabase();
  }

  JsonObject expected() {
    return JsonParser.parseString(text("expected.json")).getAsJsonObject();
  }

  static List<JsonObject> objects(JsonObject parent, String name) {
    return parent.getAsJsonArray(name).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  static List<String> strings(JsonObject parent, String name) {
    return parent.getAsJsonArray(name).asList().stream().map(JsonElement::getAsString).toList();
  }
}
