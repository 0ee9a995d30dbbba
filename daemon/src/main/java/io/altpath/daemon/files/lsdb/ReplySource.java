package io.altpath.daemon.files.lsdb;

import io.altpath.daemon.support.input.TextFile;
import java.io.IOException;

/** Gives FRR's reply to a command. */
@FunctionalInterface
public interface ReplySource {
  TextFile ask(String command) throws IOException;
}
