package io.altpath.daemon.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.altpath.daemon.schema.NodeMessages;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.v1.Node;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NodeNamesTest {
  private final NodeNames names =
      NodeMessages.names(
          List.of(node("1", "Lisbon"), node("2", "Paris"), node("3", "Paris"), node("4", "1")));

  @Test
  void anIdComesBeforeAName() {
    assertEquals("1", names.id("1"));
    assertEquals("1", names.id("Lisbon"));
  }

  @Test
  void aLabelAlwaysFindsItsNode() {
    assertEquals(
        List.of("Lisbon", "2", "3", "4"), Stream.of("1", "2", "3", "4").map(names::label).toList());
  }

  @Test
  void aMissSaysWhatWouldDo() {
    assertEquals("unknown node \"lisbn\"; did you mean \"Lisbon\"?", refusal("lisbn"));
    assertEquals("2 nodes are named \"Paris\"; use an id: \"2\", \"3\"", refusal("Paris"));
  }

  private String refusal(String name) {
    return assertThrows(BadInputException.class, () -> names.id(name)).getMessage();
  }

  private static Node node(String id, String name) {
    return Node.newBuilder().setId(id).setName(name).build();
  }
}
