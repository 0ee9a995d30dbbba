package io.altpath.search.ranking;

import io.altpath.search.core.Labels;
import java.util.Arrays;

/** The branches of one target, and a binary heap of those that wait, by their lower bounds. */
final class Branches {
  private final PathOrder pathOrder;
  private Branch[] pool = {};
  private int count;

  // The heap. Scores are copied here, since they settle nearly every comparison.
  private int[] numbers = {};
  private long[] scores = {};
  private int size;

  Branches(PathOrder pathOrder) {
    this.pathOrder = pathOrder;
  }

  void clear() {
    count = 0;
    size = 0;
  }

  /** Returns the number of a new branch, which is not yet queued and has no suffix. */
  int create(int guide, int takenArc, int alsoTaken) {
    if (count == pool.length) {
      grow(2 * count + 32);
    }
    Branch branch = pool[count];
    branch.guide = guide;
    branch.takenArc = takenArc;
    branch.alsoTaken = alsoTaken;
    branch.siblings = alsoTaken == Labels.NONE ? 0 : pool[alsoTaken].siblings + 1;
    branch.bound = Branch.Bound.ESTIMATE;
    return count++;
  }

  Branch get(int number) {
    return pool[number];
  }

  int count() {
    return count;
  }

  /** Whether an arc before a branch's suffix belongs to other branches. */
  boolean isTaken(Branch branch, int arc) {
    Branch at = branch;
    while (at.takenArc != arc && at.alsoTaken != Labels.NONE) {
      at = pool[at.alsoTaken];
    }
    return at.takenArc == arc;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** How many branches wait. */
  int waitingCount() {
    return size;
  }

  /** Returns a branch that waits. The better ones tend to come first. */
  Branch waiting(int index) {
    return pool[numbers[index]];
  }

  void queue(int number) {
    long score = pool[number].score;
    int hole = size++;
    while (hole > 0 && precedes(score, number, (hole - 1) / 2)) {
      hole = fill(hole, (hole - 1) / 2);
    }
    numbers[hole] = number;
    scores[hole] = score;
  }

  /** Removes the best branch from the queue and returns its number. */
  int poll() {
    int top = numbers[0];
    int last = numbers[--size];
    long score = scores[size];
    int hole = 0;
    for (int child = 1; child < size; child = 2 * hole + 1) {
      child += child + 1 < size && precedes(scores[child + 1], numbers[child + 1], child) ? 1 : 0;
      if (precedes(score, last, child)) {
        break;
      }
      hole = fill(hole, child);
    }
    numbers[hole] = last;
    scores[hole] = score;
    return top;
  }

  private int fill(int hole, int from) {
    numbers[hole] = numbers[from];
    scores[hole] = scores[from];
    return from;
  }

  private boolean precedes(long score, int number, int slot) {
    return score != scores[slot] ? score < scores[slot] : winsTie(number, numbers[slot]);
  }

  private boolean winsTie(int number, int otherNumber) {
    Branch a = pool[number];
    Branch b = pool[otherNumber];
    long gap = pathOrder.tieBreak(a.cost - b.cost, a.hops - b.hops, a.delay - b.delay);
    // The newer branch of two equals is the deeper, and so the nearer to a whole path.
    return gap != 0 ? gap < 0 : number > otherNumber;
  }

  private void grow(int capacity) {
    pool = Arrays.copyOf(pool, capacity);
    for (int i = count; i < capacity; i++) {
      pool[i] = new Branch();
    }
    numbers = Arrays.copyOf(numbers, capacity);
    scores = Arrays.copyOf(scores, capacity);
  }
}
