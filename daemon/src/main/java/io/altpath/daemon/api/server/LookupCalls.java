package io.altpath.daemon.api.server;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.altpath.daemon.api.messages.LookupMessages;
import io.altpath.daemon.api.server.ResponseCache.Response;
import io.altpath.daemon.api.transport.ErrorStatuses;
import io.altpath.daemon.api.transport.OpenCall;
import io.altpath.daemon.api.transport.Receiver;
import io.altpath.daemon.api.transport.RequestParser;
import io.altpath.daemon.api.transport.UsageLimit;
import io.altpath.daemon.routing.lookup.LookupQuery;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.routing.lookup.Lookups;
import io.altpath.daemon.support.agent.LimitExceededException;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.v1.Counters;
import io.altpath.v1.LookupRequest;
import io.grpc.Status;
import java.util.concurrent.atomic.LongAdder;

/**
 * What all Lookup and LookupStream calls share: the answers, the search threads and the counters.
 */
final class LookupCalls implements AutoCloseable {
  /** Lookups can wait for a search by the thousand, so each must be small. */
  private static final int MAX_REQUEST_BYTES = 16 << 10;

  private static final RequestParser<LookupRequest> PARSER =
      new RequestParser<>(LookupRequest.getDefaultInstance());

  private final Lookups lookups;
  private final UsageLimit searches;
  private final ErrorStatuses errors;
  private final ResponseCache cache;
  private final WorkerPool workers = new WorkerPool("search");
  private final LongAdder answered = new LongAdder();
  private final LongAdder failovers = new LongAdder();
  private final LongAdder computed = new LongAdder();
  private final LongAdder noPath = new LongAdder();

  LookupCalls(Lookups lookups, UsageLimit searches, MemoryAccount memory, ErrorStatuses errors) {
    this.lookups = lookups;
    this.searches = searches;
    this.errors = errors;
    this.cache = new ResponseCache(memory);
  }

  @SuppressWarnings("unchecked") // Any call may send bytes in place of a message.
  Receiver start(OpenCall<?> call) {
    return new LookupCall((OpenCall<byte[]>) call, this::answer, errors);
  }

  void addTo(Counters.Builder counters) {
    counters
        .setLookups(answered.sum())
        .setFailovers(failovers.sum())
        .setComputedLookups(computed.sum())
        .setNoPathLookups(noPath.sum());
  }

  @Override
  public void close() {
    workers.close();
  }

  /** Answers on the event loop, and hands the few lookups that take a search to workers. */
  private void answer(byte[] request, LookupCall call) {
    if (request.length > MAX_REQUEST_BYTES) {
      throw new LimitExceededException("a lookup holds at most " + MAX_REQUEST_BYTES + " bytes");
    }
    long revision = lookups.revision();
    Response response = cache.get(request, revision);
    if (response == null) {
      ByteString bytes = UnsafeByteOperations.unsafeWrap(request);
      call.retain(PARSER.heapBytes(bytes));
      LookupQuery query = LookupMessages.toQuery(PARSER.parse(bytes));
      LookupResult result = lookups.fromTables(query);
      if (result == null) {
        searches.acquire();
        workers.execute(() -> search(query, call));
        return;
      }
      response = Response.of(result);
      if (query.service().isEmpty()) {
        cache.put(request, revision, response);
      }
    }
    call.respond(counted(response));
  }

  private void search(LookupQuery query, LookupCall call) {
    Runnable outcome;
    try {
      byte[] response = counted(Response.of(lookups.resolve(query, WorkerPool.solver())));
      outcome = () -> call.respond(response);
    } catch (RuntimeException e) {
      Status status = errors.status(e);
      outcome = () -> call.abort(status);
    } finally {
      searches.release();
    }
    call.loop().execute(outcome);
  }

  private byte[] counted(Response response) {
    answered.increment();
    if (response.computed) {
      computed.increment();
    }
    if (response.noPath) {
      noPath.increment();
    } else if (response.failover) {
      failovers.increment();
    }
    return response.bytes;
  }
}
