package io.altpath.daemon.api.server;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import com.google.protobuf.Message;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * Packs items into messages of a modest size, as they are asked for. There is at least one. An item
 * that is larger goes alone, so that whatever fitted in a request fits in a response.
 */
final class ResponseChunks<T extends Message, R> implements Iterator<R> {
  private static final int CHUNK_BYTES = 64 << 10;

  private final PeekingIterator<T> items;
  private final Function<List<T>, R> pack;
  private boolean started;

  ResponseChunks(Iterator<T> items, Function<List<T>, R> pack) {
    this.items = Iterators.peekingIterator(items);
    this.pack = pack;
  }

  @Override
  public boolean hasNext() {
    return !started || items.hasNext();
  }

  @Override
  public R next() {
    started = true;
    List<T> chunk = new ArrayList<>();
    long bytes = 0;
    while (items.hasNext()) {
      bytes += Objects.requireNonNull(items.peek()).getSerializedSize();
      if (bytes > CHUNK_BYTES && !chunk.isEmpty()) {
        break;
      }
      chunk.add(items.next());
    }
    return pack.apply(chunk);
  }
}
