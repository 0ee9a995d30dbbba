package io.altpath.daemon.wire.pcep;

import java.util.Arrays;

/** The classes of PCEP objects that we know, by IANA's names. */
enum ObjectClass {
  OPEN(1),
  RP(2),
  NO_PATH(3),
  END_POINTS(4),
  BANDWIDTH(5),
  METRIC(6),
  ERO(7),
  RRO(8),
  LSPA(9),
  IRO(10),
  SVEC(11),
  NOTIFICATION(12),
  PCEP_ERROR(13),
  LOAD_BALANCING(14),
  CLOSE(15),
  XRO(17),
  OF(21),
  LSP(32),
  SRP(33),
  ASSOCIATION(40),
  UNKNOWN(0);

  private static final ObjectClass[] BY_CODE = new ObjectClass[256];

  static {
    Arrays.fill(BY_CODE, UNKNOWN);
    for (ObjectClass each : values()) {
      BY_CODE[each.code] = each;
    }
  }

  final int code;

  ObjectClass(int code) {
    this.code = code;
  }

  static ObjectClass of(int code) {
    return BY_CODE[code];
  }
}
