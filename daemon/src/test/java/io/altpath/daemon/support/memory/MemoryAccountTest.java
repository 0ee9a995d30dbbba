package io.altpath.daemon.support.memory;

import static io.altpath.daemon.support.memory.MemoryUse.NETWORK;
import static io.altpath.daemon.support.memory.MemoryUse.REQUESTS;
import static io.altpath.daemon.support.memory.MemoryUse.RESPONSES;
import static io.altpath.daemon.support.memory.MemoryUse.TABLES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MemoryAccountTest {
  private static final long MIB = 1 << 20;

  private final MemoryAccount account = new MemoryAccount(100 * MIB);
  private final List<String> revoked = new ArrayList<>();

  @Test
  void theNetworkDisplacesResponsesAndThenTablesButOnlyIfThatIsEnough() {
    hold("table", TABLES, 40, 0);
    hold("response", RESPONSES, 20, 0);
    hold("being applied", REQUESTS, 10, Revocable.NOT_NOW);
    MemoryGrant network = account.open(NETWORK);

    assertFalse(network.tryResize(91 * MIB));
    assertEquals(List.of(), revoked);
    assertTrue(network.tryResize(50 * MIB));
    assertEquals(List.of("response"), revoked);
    assertTrue(network.tryResize(90 * MIB));
    assertEquals(List.of("response", "table"), revoked);
  }

  @Test
  void theStalledYieldFirstAndThenTheLargestToASmallerOne() {
    hold("small", REQUESTS, 5, 0);
    hold("large", REQUESTS, 40, 0);
    hold("stalled", REQUESTS, 5, MemoryAccount.STALLED_NS);

    assertFalse(account.open(REQUESTS).tryResize(41 * MIB));
    assertTrue(account.open(REQUESTS).tryResize(5 * MIB));
    assertEquals(List.of("stalled"), revoked);
    assertTrue(account.open(REQUESTS).tryResize(MIB));
    assertEquals(List.of("stalled", "large"), revoked);
  }

  @Test
  void tablesDisplaceOnlyTheStalled() {
    hold("table", TABLES, 30, 0);
    hold("reading", RESPONSES, 25, 0);
    hold("stalled", RESPONSES, 25, MemoryAccount.STALLED_NS);

    assertTrue(account.open(TABLES).tryResize(30 * MIB));
    assertFalse(account.open(TABLES).tryResize(MIB));
    assertEquals(List.of("stalled"), revoked);
  }

  @Test
  void aHolderIsNotCalledBeforeItHoldsAnything() {
    hold("large", REQUESTS, 40, 0);
    Revocable underConstruction =
        new Revocable() {
          @Override
          public void revoke() {
            throw new AssertionError("revoked");
          }

          @Override
          public long stalledNs() {
            throw new AssertionError("asked");
          }
        };
    account.open(REQUESTS, underConstruction);

    assertTrue(account.open(REQUESTS).tryResize(20 * MIB));
    assertEquals(List.of("large"), revoked);
  }

  @Test
  void aSmallRequestGetsIntoAFullAccount() {
    account.open(NETWORK).resize(100 * MIB, "it");

    assertFalse(account.open(REQUESTS).tryResize(MemoryAccount.SMALL_BYTES + 1));
    assertFalse(account.open(RESPONSES).tryResize(1));
    assertTrue(account.open(REQUESTS).tryResize(MemoryAccount.SMALL_BYTES));
  }

  @Test
  void aRefusalSaysWhetherToRetry() {
    hold("other", REQUESTS, 40, Revocable.NOT_NOW);
    MemoryGrant batch = account.open(REQUESTS);

    assertTrue(batch.refusal(20 * MIB, "it").getMessage().endsWith("retry after a pause"));
    assertTrue(batch.refusal(60 * MIB, "it").getMessage().endsWith("raise the daemon's -Xmx"));
  }

  @Test
  void theSumsAreExactAndWithinTheLimitWhateverHappens() {
    Random random = new Random(1);
    Map<Integer, MemoryGrant> open = new HashMap<>();
    long[] granted = new long[24];
    for (int step = 0; step < 20_000; step++) {
      int slot = random.nextInt(granted.length);
      Runnable forget =
          () -> {
            open.remove(slot);
            granted[slot] = 0;
          };
      MemoryUse use = MemoryUse.values()[slot % MemoryUse.values().length];
      MemoryGrant grant = open.computeIfAbsent(slot, key -> account.open(use, forget::run));
      long bytes = random.nextLong(1L << random.nextInt(10, 27));
      if (random.nextInt(5) == 0) {
        grant.close();
        forget.run();
      } else if (grant.tryResize(bytes)) {
        granted[slot] = bytes;
      }
      long total = Arrays.stream(MemoryUse.values()).mapToLong(account::usedBytes).sum();
      assertEquals(Arrays.stream(granted).sum(), total);
      assertTrue(total <= account.limitBytes() + MemoryAccount.OVERDRAFT_BYTES);
    }
    assertTrue(account.revocations() > 100);
  }

  private void hold(String name, MemoryUse use, long mib, long stalledNs) {
    Revocable holder =
        new Revocable() {
          @Override
          public void revoke() {
            revoked.add(name);
          }

          @Override
          public long stalledNs() {
            return stalledNs;
          }
        };
    account.open(use, holder).resize(mib * MIB, name);
  }
}
