package io.altpath.daemon.linkstate;

import static io.altpath.daemon.linkstate.Batches.THREE_WAYS;
import static io.altpath.daemon.linkstate.Batches.add;
import static io.altpath.daemon.linkstate.Batches.down;
import static io.altpath.daemon.linkstate.Batches.remove;
import static io.altpath.daemon.linkstate.Batches.up;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.altpath.graph.Network;
import io.altpath.v1.UpdateRequest;
import java.util.Random;
import org.junit.jupiter.api.Test;

class HoldDownTest {
  private static final long SECOND_NS = 1_000_000_000;

  private long nowNs;
  private final Conductor conductor =
      new Conductor(Batches.state(THREE_WAYS), Journal.NONE, () -> nowNs);

  @Test
  void onlyStayingUpForgivesFlapping() {
    assertEquals(2, secondsHeldAfter(0));
    assertEquals(4, secondsHeldAfter(0));
    assertEquals(8, secondsHeldAfter(600));
    pass(60);
    assertEquals(2, secondsHeldAfter(0));
  }

  /** The model counts in seconds, and knows nothing of how the link went or came. */
  @Test
  void noWayOfLosingAndRestoringALinkEscapes() {
    Random random = new Random(1);
    boolean present = true;
    boolean isUp = true;
    long holdLength = 0;
    long holdEnd = 0;
    for (int step = 0; step < 5000; step++) {
      boolean wasUp = isUp;
      switch (random.nextInt(present ? 7 : 4)) {
        case 0, 1 -> {
          send(random.nextBoolean() ? add("sa s a 10") : add("sa a s 10"));
          present = true;
          isUp = true;
        }
        case 2, 3 -> {
          present = random.nextBoolean();
          isUp = present;
          send(
              UpdateRequest.newBuilder()
                  .setReplace(true)
                  .addAllLinks(THREE_WAYS.getLinksList().subList(present ? 0 : 1, 6))
                  .build());
        }
        case 4 -> {
          send(remove("sa"));
          present = false;
          isUp = false;
        }
        default -> {
          isUp = random.nextBoolean();
          send(isUp ? up("sa") : down("sa"));
        }
      }
      long now = nowNs / SECOND_NS;
      if (wasUp && !isUp && now - holdEnd >= 60) {
        holdLength = 0;
      } else if (isUp && !wasUp) {
        holdLength = Math.min(60, Math.max(2, 2 * holdLength));
        holdEnd = now + holdLength;
      }
      // Otherwise the next batch is applied in the same round.
      if (random.nextBoolean()) {
        pass(random.nextInt(4) == 0 ? random.nextInt(150) : random.nextInt(3));
        assertEquals(isUp && nowNs / SECOND_NS >= holdEnd, isSettled(), "step " + step);
      }
    }
  }

  @Test
  void aLinkThatHasBeenForgottenAmongManyIsStillHeld() {
    send(remove("sa"));
    UpdateRequest.Builder many = UpdateRequest.newBuilder();
    UpdateRequest.Builder none = UpdateRequest.newBuilder();
    for (int i = 0; i < 9000; i++) {
      many.addLinks(Batches.link("x" + i + " b c 1"));
      none.addRemoveLinks("x" + i);
    }
    send(many.build());
    send(none.build());
    send(add("sa s a 10"));
    pass(0);
    assertFalse(isSettled());
  }

  private int secondsHeldAfter(int secondsDown) {
    send(down("sa"));
    pass(secondsDown);
    send(up("sa"));
    int seconds = 0;
    for (pass(0); !isSettled(); pass(1)) {
      seconds++;
    }
    return seconds;
  }

  private void send(UpdateRequest batch) {
    Batches.submit(conductor, batch);
  }

  private void pass(int seconds) {
    conductor.work();
    nowNs += seconds * SECOND_NS;
    conductor.work();
  }

  private boolean isSettled() {
    int link = conductor.snapshot().settled().linkIndex("sa");
    return link != Network.ABSENT && !conductor.snapshot().settled().link(link).forward().down();
  }
}
