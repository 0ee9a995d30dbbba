package io.altpath.daemon.support.tcp;

import io.altpath.daemon.support.config.ConfigTable;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Optional;

/** What every table {@code [PROTOCOL.peer.NAME]} says of a router. */
public record PeerSettings(String name, InetAddress address, Optional<TcpMd5Key> key) {
  /** Reads the name and {@code password_file}. The form of the address is the protocol's own. */
  public static PeerSettings read(String name, InetAddress address, ConfigTable peer) {
    if (name.isEmpty() || !InputLimits.fitsId(name)) {
      throw peer.refuse("a name has from 1 to " + InputLimits.ID_BYTES + " bytes");
    }
    Optional<Path> file = peer.path("password_file");
    try {
      return new PeerSettings(name, address, file.map(TcpMd5Key::read));
    } catch (BadInputException e) {
      throw peer.refuse("password_file", String.valueOf(e.getMessage()));
    }
  }
}
