package io.altpath.daemon.linkstate.events;

/** What an event is about. The API spells these names out. */
public enum EventKind {
  LINK_DOWN(Topic.NETWORK),
  LINK_UP(Topic.NETWORK),
  LINK_SETTLED(Topic.NETWORK),
  NODE_DOWN(Topic.NETWORK),
  NODE_UP(Topic.NETWORK),
  NODE_SETTLED(Topic.NETWORK),
  NODE_OVERLOAD(Topic.NETWORK),
  TOPOLOGY(Topic.NETWORK),
  MEASUREMENT(Topic.FIGURES),
  POLICY(Topic.PATHS),
  RESERVATION(Topic.CALLS),
  FEED(Topic.SESSIONS),
  PEER(Topic.SESSIONS),
  DRAIN(Topic.OPERATOR),
  UNDRAIN(Topic.OPERATOR),
  START(Topic.OPERATOR),
  RELOAD(Topic.OPERATOR),

  /** Stands for events that are no longer kept. */
  DROPPED(Topic.OPERATOR);

  /** Each has its own share of the history, so that a flapping link cannot push out a reload. */
  enum Topic {
    NETWORK,
    FIGURES,
    PATHS,
    CALLS,
    SESSIONS,
    OPERATOR
  }

  final Topic topic;

  EventKind(Topic topic) {
    this.topic = topic;
  }
}
