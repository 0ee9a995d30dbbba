package io.altpath.daemon.api.server;

import com.google.common.collect.AbstractIterator;
import com.google.protobuf.Message;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Packs items into messages of a modest size, as they are asked for. There is at least one. */
final class ResponseChunks<T extends Message, R> extends AbstractIterator<R> {
  private static final int CHUNK_BYTES = 128 << 10;

  private final Iterator<T> items;
  private final Function<List<T>, R> pack;
  private boolean started;

  ResponseChunks(Iterator<T> items, Function<List<T>, R> pack) {
    this.items = items;
    this.pack = pack;
  }

  @Override
  protected @Nullable R computeNext() {
    if (started && !items.hasNext()) {
      return endOfData();
    }
    started = true;
    List<T> chunk = new ArrayList<>();
    for (long bytes = 0; bytes < CHUNK_BYTES && items.hasNext(); ) {
      T item = items.next();
      chunk.add(item);
      bytes += item.getSerializedSize();
    }
    return pack.apply(chunk);
  }
}
