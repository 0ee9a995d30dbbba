package io.altpath.daemon.api.server;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.log.Log;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One daemon's lock on the path of a Unix socket. A lock file beside it, which the kernel frees
 * however the daemon ends, keeps two that start together from each clearing the other's socket.
 */
final class SocketLock implements AutoCloseable {
  private static final int FILE_TYPE_BITS = 0xF000;
  private static final int SOCKET_TYPE = 0xC000;

  /** Opening and closing a locked file a second time would free this process's lock on it. */
  private static final Set<Path> LOCKED_IN_THIS_PROCESS = ConcurrentHashMap.newKeySet();

  private final Path socket;
  private final FileChannel lock;

  private SocketLock(Path socket, FileChannel lock) {
    this.socket = socket;
    this.lock = lock;
  }

  /** Takes a path, clearing a socket on which nothing listens, or refuses. */
  static SocketLock acquire(Path given) {
    Path socket = given.toAbsolutePath().normalize();
    if (!LOCKED_IN_THIS_PROCESS.add(socket)) {
      throw inUse(given);
    }
    try {
      return new SocketLock(socket, lockAndClear(socket));
    } catch (IOException e) {
      LOCKED_IN_THIS_PROCESS.remove(socket);
      throw new BadInputException(
          "cannot listen on unix:" + given + ": " + TextFile.describe(e), e);
    } catch (RuntimeException e) {
      LOCKED_IN_THIS_PROCESS.remove(socket);
      throw e;
    }
  }

  /** Leaves the bound socket to its owner and group. */
  void restrictPermissions() throws IOException {
    Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-rw----"));
  }

  @Override
  public void close() {
    try (lock) {
      Files.deleteIfExists(socket);
    } catch (IOException e) {
      Log.warn("cannot remove " + socket + ": " + TextFile.describe(e));
    }
    LOCKED_IN_THIS_PROCESS.remove(socket);
  }

  private static FileChannel lockAndClear(Path socket) throws IOException {
    if (Files.exists(socket, NOFOLLOW_LINKS) && !isSocket(socket)) {
      throw new BadInputException("cannot listen on unix:" + socket + ": it is not a socket");
    }
    Path directory = socket.getParent();
    if (directory != null && !Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
    FileChannel lock =
        FileChannel.open(
            Path.of(socket + ".lock"),
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE, NOFOLLOW_LINKS),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    try {
      if (lock.tryLock() == null || (Files.exists(socket) && isListening(socket))) {
        throw inUse(socket);
      }
      if (Files.deleteIfExists(socket)) {
        Log.info("cleared the stale socket " + socket);
      }
      return lock;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private static boolean isSocket(Path path) throws IOException {
    int mode = (Integer) Files.getAttribute(path, "unix:mode", NOFOLLOW_LINKS);
    return (mode & FILE_TYPE_BITS) == SOCKET_TYPE;
  }

  private static boolean isListening(Path socket) throws IOException {
    try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      probe.configureBlocking(false);
      probe.connect(UnixDomainSocketAddress.of(socket));
      return true;
    } catch (ConnectException refused) {
      return false;
    }
  }

  private static BadInputException inUse(Path socket) {
    return new BadInputException("unix:" + socket + " is in use by another daemon");
  }
}
