package io.altpath.daemon.output.pcep;

/** How one of a peer's paths stands. The API spells these names out. */
enum LspState {
  /** The peer has told of it, but keeps control. */
  NOT_DELEGATED,
  /** Nothing is decided yet. */
  WAITING,
  /** It has an update that the peer has not yet reported as done. */
  UPDATING,
  INSTALLED,
  NO_PATH,
  /** It has no path and the peer ignores a withdrawal, so it was given the IGP's own way. */
  IGP,
  /** It requires what we cannot honour. */
  UNSUPPORTED,
  /** The peer has refused our path, or reports another. */
  REFUSED
}
