package io.altpath.daemon.support.log;

/** How much a log line matters. */
enum Severity {
  INFO(6),
  WARNING(4),
  ERROR(3);

  final int syslogPriority;

  Severity(int syslogPriority) {
    this.syslogPriority = syslogPriority;
  }
}
