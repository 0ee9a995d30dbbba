package io.altpath.daemon.api.server;

import com.google.protobuf.ByteString;
import io.altpath.daemon.api.transport.RequestParser;
import io.altpath.daemon.linkstate.Conductor;
import io.altpath.daemon.linkstate.Receipt;
import io.altpath.daemon.linkstate.UpdateSender;
import io.altpath.daemon.model.commands.Update;
import io.altpath.daemon.schema.UpdateMessages;
import io.altpath.daemon.support.agent.AgentThread;
import io.altpath.daemon.support.memory.MemoryAccount;
import io.altpath.daemon.support.memory.MemoryGrant;
import io.altpath.daemon.support.memory.MemoryUse;
import io.altpath.v1.UpdateRequest;
import java.util.Queue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.LongAdder;

/**
 * The thread that parses large batches and hands them to the conductor, one at a time. Until then
 * they wait as bytes, which take a tenth of the heap, and a small batch overtakes them: it finds at
 * most one of them ahead of it in the conductor's queue. Any thread may call.
 */
final class BatchDecoder implements AutoCloseable {
  static final RequestParser<UpdateRequest> PARSER =
      new RequestParser<>(UpdateRequest.getDefaultInstance());

  /** Smaller batches go first, but a large one waits for them only in proportion to its size. */
  private static final long DELAY_NS_PER_BYTE = 1000;

  /** A batch that waits. Two of the same bytes are not the same. */
  static final class Job {
    private final ByteString batch;
    private final UpdateSender sender;
    private final long dueNs;

    private Job(ByteString batch, UpdateSender sender) {
      this.batch = batch;
      this.sender = sender;
      this.dueNs = System.nanoTime() + DELAY_NS_PER_BYTE * batch.size();
    }
  }

  private final Conductor conductor;
  private final MemoryAccount memory;
  private final Queue<Job> waiting =
      new PriorityBlockingQueue<>(1, (a, b) -> Long.signum(a.dueNs - b.dueNs));
  private final LongAdder refusals = new LongAdder();
  private final AgentThread thread = new AgentThread("decoder", this::work);

  BatchDecoder(Conductor conductor, MemoryAccount memory) {
    this.conductor = conductor;
    this.memory = memory;
    thread.start();
  }

  /** Parses and checks a batch, which may have come in parts. */
  static Update decode(ByteString bytes) {
    return UpdateMessages.toUpdate(UpdateLimits.check(PARSER.parse(bytes)));
  }

  /** Estimates the heap that a batch takes as a message and as a command together. */
  static long heapBytes(ByteString bytes) {
    return 2 * PARSER.heapBytes(bytes);
  }

  /** Counts the batches refused here, which the conductor never saw. */
  long refusals() {
    return refusals.sum();
  }

  /** Queues a batch whose bytes the caller has charged to the memory account. */
  Job add(ByteString batch, UpdateSender sender) {
    Job job = new Job(batch, sender);
    waiting.add(job);
    thread.wake();
    return job;
  }

  /** Returns false if it is too late, and the sender will be answered. */
  boolean cancel(Job job) {
    return waiting.remove(job);
  }

  @Override
  public void close() {
    thread.close();
  }

  private long work() {
    Job job = waiting.poll();
    if (job == null) {
      return AgentThread.UNTIL_WOKEN;
    }
    try {
      job.sender.acknowledge(apply(job.batch, job.sender.name()));
    } catch (RuntimeException e) {
      job.sender.refuse(
          e instanceof CompletionException && e.getCause() instanceof RuntimeException cause
              ? cause
              : e);
    }
    return 0;
  }

  private Receipt apply(ByteString batch, String senderName) {
    try (MemoryGrant decoded = memory.open(MemoryUse.NETWORK)) {
      Update update;
      try {
        long bytes = heapBytes(batch);
        decoded.resize(bytes, "this batch");
        update = decode(batch);
        // The conductor charges the command, but the journal makes a message of it again.
        decoded.force(bytes / 2 + 2L * batch.size());
      } catch (RuntimeException e) {
        refusals.increment();
        throw e;
      }
      return conductor.submit(update, senderName).join();
    }
  }
}
