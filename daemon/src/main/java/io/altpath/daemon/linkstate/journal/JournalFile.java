package io.altpath.daemon.linkstate.journal;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that only grows. After its first failure it takes nothing more, so it never has a gap. Any
 * thread may append, even while the one that owns it syncs.
 */
final class JournalFile implements AutoCloseable {
  private final Disk disk;
  private final FileOutputStream out;
  private volatile long bytes;
  private volatile @Nullable IOException failure;
  private long syncedBytes;

  JournalFile(Disk disk, Path path) throws IOException {
    this.disk = disk;
    this.out = new FileOutputStream(path.toFile());
    append(JournalFormat.header());
  }

  /** Hands frames to the kernel. A failure is thrown by the next {@link #sync}. */
  synchronized void append(byte[] frames) {
    if (failure == null) {
      try {
        disk.write(out, frames);
        bytes += frames.length;
      } catch (IOException e) {
        failure = e;
      }
    }
  }

  /** Puts all that was appended on disk, or throws. */
  void sync() throws IOException {
    long appended = bytes;
    if (appended > syncedBytes) {
      syncedBytes = appended;
      try {
        disk.sync(out);
      } catch (IOException e) {
        // The kernel may have dropped the pages, so a second sync would prove nothing.
        failure = e;
      }
    }
    IOException failed = failure;
    if (failed != null) {
      throw failed;
    }
  }

  long bytes() {
    return bytes;
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      failure = e;
    }
  }
}
