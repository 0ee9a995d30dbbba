package io.altpath.daemon.wire.pcep;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last update to each LSP that its PCC has yet to answer (RFC 8231, section 7.2). */
final class UnansweredUpdates {
  private record Sent(long srpId, long atNs) {}

  /** By PLSP-ID, the one that has waited longest first. */
  private final Map<Integer, Sent> byLsp = new LinkedHashMap<>();

  private final Map<Long, Integer> lspBySrpId = new HashMap<>();
  private long lastAnswerNs;

  UnansweredUpdates(long nowNs) {
    lastAnswerNs = nowNs;
  }

  /** The wait runs on from an earlier update, so that new ones cannot hide a deaf PCC. */
  void add(int plspId, long srpId, long nowNs) {
    Sent earlier = byLsp.get(plspId);
    if (earlier != null) {
      lspBySrpId.remove(earlier.srpId);
    }
    byLsp.put(plspId, new Sent(srpId, earlier == null ? nowNs : earlier.atNs));
    lspBySrpId.put(srpId, plspId);
  }

  /** An answer to an earlier update shows that the PCC hears, but leaves the last one open. */
  void answer(int plspId, long srpId, long nowNs) {
    Sent sent = byLsp.get(plspId);
    if (sent != null && srpId != 0) {
      lastAnswerNs = nowNs;
      if (srpId >= sent.srpId) {
        forget(plspId);
      }
    }
  }

  void forget(int plspId) {
    Sent sent = byLsp.remove(plspId);
    if (sent != null) {
      lspBySrpId.remove(sent.srpId);
    }
  }

  @Nullable Integer lspOf(long srpId) {
    return lspBySrpId.get(srpId);
  }

  /** For how long an update has waited while none was answered. A slow PCC is not a deaf one. */
  long silenceNs(long nowNs) {
    return byLsp.isEmpty()
        ? 0
        : Math.min(nowNs - lastAnswerNs, nowNs - byLsp.values().iterator().next().atNs);
  }
}
