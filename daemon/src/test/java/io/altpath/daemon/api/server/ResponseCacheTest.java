package io.altpath.daemon.api.server;

import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.altpath.daemon.api.server.ResponseCache.Response;
import io.altpath.daemon.support.memory.MemoryAccount;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResponseCacheTest {
  private static final Response RESPONSE = new Response(new byte[1000], false, false, false);

  private final ResponseCache cache = new ResponseCache(new MemoryAccount(64 * 10_000));

  @Test
  void keepsResponsesOnlyForTheirRevisionAndOnceItHasLasted() {
    cache.put(new byte[] {1}, 5, RESPONSE);
    assertNull(cache.get(new byte[] {1}, 5));
    letLast(5);
    cache.put(new byte[] {1}, 5, RESPONSE);
    cache.put(new byte[] {2}, 4, RESPONSE);
    assertSame(RESPONSE, cache.get(new byte[] {1}, 5));
    assertNull(cache.get(new byte[] {1}, 6));
    assertNull(cache.get(new byte[] {2}, 5));
  }

  @Test
  void staysWithinItsShareOfTheHeap() {
    letLast(1);
    IntStream.range(1, 100).forEach(i -> cache.put(new byte[] {(byte) i}, 1, RESPONSE));
    long kept =
        IntStream.range(0, 100).filter(i -> cache.get(new byte[] {(byte) i}, 1) != null).count();
    assertTrue(kept > 5 && kept < 10, kept + " kept");
  }

  private void letLast(long revision) {
    for (int i = 0; i < ResponseCache.MISSES_BEFORE_KEEPING; i++) {
      cache.put(new byte[0], revision, RESPONSE);
    }
  }
}
