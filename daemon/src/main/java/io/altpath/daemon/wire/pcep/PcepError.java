package io.altpath.daemon.wire.pcep;

/** The Error-Type and Error-value of a PCErr message. */
public record PcepError(int type, int value) {
  static final PcepError INVALID_OPEN = new PcepError(1, 1);
  static final PcepError NO_OPEN_IN_TIME = new PcepError(1, 2);
  static final PcepError NEGOTIABLE_OPEN = new PcepError(1, 4);
  static final PcepError UNACCEPTABLE_PROPOSAL = new PcepError(1, 6);
  static final PcepError NO_KEEPALIVE_IN_TIME = new PcepError(1, 7);
  static final PcepError CAPABILITY_NOT_SUPPORTED = new PcepError(2, 0);
  static final PcepError UNKNOWN_OBJECT_CLASS = new PcepError(3, 1);
  static final PcepError UNKNOWN_OBJECT_TYPE = new PcepError(3, 2);
  static final PcepError UNSUPPORTED_OBJECT_CLASS = new PcepError(4, 1);
  static final PcepError UNSUPPORTED_OBJECT_TYPE = new PcepError(4, 2);
  public static final PcepError UNSUPPORTED_PARAMETER = new PcepError(4, 4);
  public static final PcepError UNSUPPORTED_PERFORMANCE_CONSTRAINT = new PcepError(4, 5);
  static final PcepError RP_MISSING = new PcepError(6, 1);
  static final PcepError END_POINTS_MISSING = new PcepError(6, 3);
  static final PcepError LSP_MISSING = new PcepError(6, 8);
  static final PcepError ERO_MISSING = new PcepError(6, 9);
  static final PcepError UNKNOWN_REQUEST = new PcepError(8, 0);
  public static final PcepError SECOND_SESSION = new PcepError(9, 1);
  static final PcepError P_FLAG_NOT_SET = new PcepError(10, 1);
  static final PcepError MSD_EXCEEDS_SESSION = new PcepError(10, 9);
  static final PcepError MALFORMED_OBJECT = new PcepError(10, 11);
  static final PcepError SR_CAPABILITY_MISSING = new PcepError(10, 12);
  static final PcepError MSD_IS_ZERO = new PcepError(10, 21);
  static final PcepError NOT_DELEGABLE = new PcepError(19, 1);
  static final PcepError NOT_STATEFUL = new PcepError(19, 5);
  static final PcepError REPORT_NOT_PROCESSED = new PcepError(20, 1);
  static final PcepError UNSUPPORTED_SETUP_TYPE = new PcepError(21, 1);
  static final PcepError MISMATCHED_SETUP_TYPE = new PcepError(21, 2);

  @Override
  public String toString() {
    return "PCErr " + type + "/" + value;
  }
}
