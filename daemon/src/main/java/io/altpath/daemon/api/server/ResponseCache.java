package io.altpath.daemon.api.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.altpath.daemon.api.messages.LookupMessages;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.support.memory.MemoryAccount;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Encoded lookup responses by encoded request, for as long as nothing that they depend on changes.
 * Building a response takes several times as long as choosing its path. Any thread may call.
 */
final class ResponseCache {
  /** Under a stream of updates few responses would be asked for twice, so none is kept. */
  static final int MISSES_BEFORE_KEEPING = 256;

  private static final long MAX_BYTES = 4 << 20;

  /** It takes at most one part in this many of the account, out of what that leaves to the JVM. */
  private static final int ACCOUNT_PARTS = 64;

  private static final int ENTRY_BYTES = 136;

  /** An encoded response, and how the counters count it. */
  static final class Response {
    final byte[] bytes;
    final boolean computed;
    final boolean noPath;
    final boolean failover;

    Response(byte[] bytes, boolean computed, boolean noPath, boolean failover) {
      this.bytes = bytes;
      this.computed = computed;
      this.noPath = noPath;
      this.failover = failover;
    }

    static Response of(LookupResult result) {
      return new Response(
          LookupMessages.toMessage(result).toByteArray(),
          result.selected().computed(),
          result.noPath() != null,
          result.isFailover());
    }
  }

  /** The responses of one revision. */
  private static final class Entries {
    final long revision;
    final Map<String, Response> byRequest = new ConcurrentHashMap<>();
    final AtomicLong misses = new AtomicLong();
    final AtomicLong bytes = new AtomicLong();

    Entries(long revision) {
      this.revision = revision;
    }
  }

  private final long maxBytes;

  /** A race between event loops only loses some entries. */
  private volatile Entries latest = new Entries(-1);

  ResponseCache(MemoryAccount memory) {
    this.maxBytes = Math.min(MAX_BYTES, memory.limitBytes() / ACCOUNT_PARTS);
  }

  @Nullable Response get(byte[] request, long revision) {
    Entries entries = latest;
    return entries.revision == revision ? entries.byRequest.get(key(request)) : null;
  }

  /** Keeps a response if there is room. The revision must have been read before it was made. */
  void put(byte[] request, long revision, Response response) {
    Entries entries = latest;
    if (entries.revision < revision) {
      entries = new Entries(revision);
      latest = entries;
    }
    if (entries.revision == revision
        && entries.misses.incrementAndGet() > MISSES_BEFORE_KEEPING
        && entries.bytes.addAndGet((long) ENTRY_BYTES + request.length + response.bytes.length)
            <= maxBytes) {
      entries.byRequest.put(key(request), response);
    }
  }

  private static String key(byte[] request) {
    return new String(request, ISO_8859_1);
  }
}
