package io.altpath.daemon.policy;

import java.util.List;
import java.util.function.Consumer;

/** An output: puts the paths of policies into effect at their head ends, and answers later. */
public interface PolicySink extends AutoCloseable {
  /**
   * Takes the decisions for all policies, in place of the last ones, and returns without waiting.
   * It is called at least once a second, changed or not, so silence means that the agent is stuck.
   *
   * @param outcomes hears, on any thread, what has become of each decision, and again whenever that
   *     changes. A decision that a later one overtakes may get no answer.
   */
  void submit(List<PolicyDecision> decisions, Consumer<PolicyOutcome> outcomes);

  /** Stops steering, since nothing would move traffic off a path that fails. */
  @Override
  void close();
}
