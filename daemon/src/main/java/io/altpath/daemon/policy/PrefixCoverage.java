package io.altpath.daemon.policy;

import com.google.common.collect.Sets;
import io.altpath.daemon.model.igp.view.FirstHopCheck;
import io.altpath.daemon.support.net.Prefix;
import java.util.List;
import java.util.Set;

/**
 * Which addresses of a policy's prefixes a path is known to deliver.
 *
 * @param partial the policy's prefixes of which only the {@code moreSpecifics} are to be steered,
 *     since the IGP does not route the rest
 * @param moreSpecifics the IGP's prefixes within the policy's that the path delivers. A router's
 *     other more specific routes keep their traffic
 */
public record PrefixCoverage(Set<Prefix> partial, Set<Prefix> moreSpecifics) {
  /** The policy's prefixes, but for every more specific route. */
  public static final PrefixCoverage WHOLE = new PrefixCoverage(Set.of(), Set.of());

  public static PrefixCoverage of(
      List<Prefix> checked, FirstHopCheck check, Set<Prefix> moreSpecifics) {
    Set<Prefix> wanted = Set.copyOf(checked);
    Set<Prefix> outermost = Set.copyOf(check.outermost());
    return new PrefixCoverage(
        Sets.difference(wanted, outermost).immutableCopy(),
        Sets.union(Sets.difference(outermost, wanted), moreSpecifics).immutableCopy());
  }
}
