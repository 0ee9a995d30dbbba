package io.altpath.daemon.api.messages;

import com.google.common.collect.Lists;
import io.altpath.daemon.model.ElementId;
import io.altpath.daemon.routing.explain.Explanation;
import io.altpath.daemon.routing.explain.Reason;
import io.altpath.daemon.routing.lookup.LookupResult;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.route.Path;
import io.altpath.v1.ExplainResponse;
import java.util.Objects;

/** Writes an explanation as the API's message. */
public final class ExplainMessages {
  private ExplainMessages() {}

  public static ExplainResponse toMessage(Explanation explanation) {
    LookupResult answer = explanation.answer();
    ExplainResponse.Builder message =
        ExplainResponse.newBuilder()
            .setGeneration(answer.state().generation())
            .addAllThresholds(RouteMessages.thresholds(explanation.thresholds()));
    if (answer.path() == null) {
      message.setNoPath(RouteMessages.noPath(Objects.requireNonNull(answer.noPath())));
    } else {
      message.setPath(path(Objects.requireNonNull(answer.path()), answer));
      message.setReason(reason(Objects.requireNonNull(explanation.reason())));
    }
    for (Explanation.Alternative other : explanation.alternatives()) {
      message
          .addAlternativesBuilder()
          .setRole(EnumWords.of(other.role()))
          .setPath(path(other.path(), answer))
          .setRank(other.rank())
          .addAllReasons(Lists.transform(other.reasons(), ExplainMessages::reason));
    }
    return message.build();
  }

  private static io.altpath.v1.Path path(Path path, LookupResult answer) {
    return RouteMessages.path(
        path, answer.namedClass().trafficClass().cost(), answer.state().segments());
  }

  private static ExplainResponse.Reason reason(Reason reason) {
    ExplainResponse.Reason.Builder message =
        ExplainResponse.Reason.newBuilder()
            .setKind(EnumWords.of(reason.kind()))
            .setMessage(reason.message());
    ElementId subject = reason.subject();
    if (subject == null) {
      return message.build();
    }
    return (subject.isLink() ? message.setLink(subject.id()) : message.setNode(subject.id()))
        .build();
  }
}
