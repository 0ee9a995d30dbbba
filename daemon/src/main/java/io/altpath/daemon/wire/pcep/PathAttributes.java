package io.altpath.daemon.wire.pcep;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a request or a report asks of a path.
 *
 * @param bandwidth in bytes a second
 * @param unsupported whatever else it asks for
 */
public record PathAttributes(
    float bandwidth, @Nullable Lspa lspa, List<Metric> metrics, List<Unsupported> unsupported) {
  public static final PathAttributes NONE = new PathAttributes(0, null, List.of(), List.of());

  /**
   * An LSPA object (RFC 5440, section 7.11): masks of admin groups.
   *
   * @param prioritiesAndFlags its last word, which we only send back
   */
  public record Lspa(int excludeAny, int includeAny, int includeAll, int prioritiesAndFlags) {}

  /**
   * A METRIC object (RFC 5440, section 7.8).
   *
   * @param bound whether the value is a bound. Otherwise the metric is to be minimised
   * @param computed whether the reply is to give the path's value; in a report, that this is it
   */
  public record Metric(int type, float value, boolean bound, boolean computed, boolean required) {
    public static final int IGP = 1;
    public static final int TE = 2;
    public static final int HOPS = 3;
    public static final int SID_DEPTH = 11;

    /** In microseconds (RFC 8233). */
    public static final int DELAY = 12;

    /** The last of RFC 8233's types. */
    public static final int LAST_OF_PERFORMANCE = 17;

    static final int B_FLAG = 0x01;
    static final int C_FLAG = 0x02;
  }

  /**
   * Something that we cannot honour.
   *
   * @param what a noun phrase, for people
   * @param error refuses a request that requires it
   */
  public record Unsupported(String what, boolean required, PcepError error) {}
}
