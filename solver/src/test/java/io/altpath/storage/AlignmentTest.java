package io.altpath.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AlignmentTest {
  @Test
  void keepsAllThatARemovalOrInsertionLeaves() {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      List<String> before = words(random.nextInt(40));
      List<String> after = new ArrayList<>(before);
      int rarity = 1 + random.nextInt(10);
      after.removeIf(word -> random.nextInt(rarity) == 0);
      for (int i = random.nextInt(10); i > 0; i--) {
        after.add(random.nextInt(after.size() + 1), "new " + i);
      }
      Alignment<String> alignment = Alignment.of(before, after);
      assertEquals(
          before.stream().filter(word -> !after.contains(word)).toList(), alignment.removed());
      assertEquals(
          after.stream().filter(word -> !before.contains(word)).toList(), alignment.added());
    }
  }

  @Test
  void carriesResultsAndIdsOverInAnyOrder() {
    Random random = new Random(2);
    List<String> all = words(60);
    List<String> before = List.of();
    List<Integer> numbers = List.of();
    Ids ids = Ids.EMPTY;
    for (int round = 0; round < 500; round++) {
      Collections.swap(all, random.nextInt(all.size()), random.nextInt(all.size()));
      List<String> after = all.stream().filter(word -> random.nextInt(8) > 0).toList();
      Alignment<String> alignment = Alignment.of(before, after);
      numbers = alignment.map(numbers, Integer::valueOf);
      ids = ids.after("node", alignment, id -> id);
      assertEquals(after.stream().map(Integer::valueOf).toList(), numbers);
      for (String word : all) {
        assertEquals(after.indexOf(word), ids.indexOf(word));
      }
      int[] later = alignment.laterIndices();
      for (int i = 0; i < after.size(); i++) {
        assertEquals(after.get(i), ids.get(i));
        if (alignment.earlier(i) != Alignment.NONE) {
          assertSame(before.get(alignment.earlier(i)), after.get(i));
          assertEquals(i, later[alignment.earlier(i)]);
        }
      }
      before = after;
    }
  }

  @Test
  void anAddedIdMustNotRepeatAKeptOne() {
    List<String> before = words(3);
    Ids ids = Ids.EMPTY.after("link", Alignment.of(List.of(), before), id -> id);
    List<String> after = new ArrayList<>(before);
    after.add(0, "2");
    Alignment<String> repeated = Alignment.of(before, after);
    assertThrows(IllegalArgumentException.class, () -> ids.after("link", repeated, id -> id));
  }

  private static List<String> words(int count) {
    return IntStream.range(0, count)
        .mapToObj(Integer::toString)
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
