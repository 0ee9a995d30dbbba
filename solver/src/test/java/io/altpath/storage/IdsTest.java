package io.altpath.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class IdsTest {
  /** So few letters make many ids that are prefixes of others, or that span two of them. */
  private static final List<String> LETTERS = List.of("a", "b", "é", "東", "😀");

  @Test
  void findsJustWhatAListDoes() {
    Random random = new Random(1);
    for (int size = 0; size < 200; size++) {
      Set<String> distinct = new LinkedHashSet<>();
      while (distinct.size() < size) {
        distinct.add(word(random));
      }
      List<String> list = new ArrayList<>(distinct);
      Ids ids = Ids.EMPTY.after("node", Alignment.of(List.of(), list), id -> id);
      for (int i = 0; i < size; i++) {
        assertEquals(list.get(i), ids.get(i));
        assertEquals(i, ids.indexOf(list.get(i)));
      }
      for (int i = 0; i < 50; i++) {
        String any = word(random);
        assertEquals(list.indexOf(any), ids.indexOf(any), any);
      }
    }
  }

  @Test
  void refusesAnIdThatRepeats() {
    var refusal =
        assertThrows(
            IllegalArgumentException.class,
            () ->
                Ids.EMPTY.after(
                    "link", Alignment.of(List.of(), List.of("ab", "a", "b", "ab")), id -> id));
    assertEquals("two links have the id ab", refusal.getMessage());
  }

  private static String word(Random random) {
    StringBuilder word = new StringBuilder();
    random.ints(random.nextInt(5), 0, LETTERS.size()).forEach(i -> word.append(LETTERS.get(i)));
    return word.toString();
  }
}
