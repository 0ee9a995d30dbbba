package io.altpath.bench.load;

import io.altpath.daemon.model.Segments;
import io.altpath.daemon.schema.RouteMessages;
import io.altpath.graph.Network;
import io.altpath.qos.TrafficClass;
import io.altpath.route.Route;
import io.altpath.solver.Solver;
import io.altpath.v1.LookupRequest;
import io.altpath.v1.LookupResponse;
import io.altpath.v1.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Lookups, each with the answer that it must get. */
record Workload(List<Question> questions) {
  /** Requests and answers of no bytes. */
  static final Workload BLANK =
      new Workload(
          List.of(new Question(LookupRequest.getDefaultInstance(), Path.getDefaultInstance())));

  /**
   * A lookup and its path. The check goes by a fingerprint, so that it costs the client the same
   * for thousands of different answers as for the empty service's one.
   */
  record Question(LookupRequest request, Path expected, long fingerprint) {
    Question(LookupRequest request, Path expected) {
      this(request, expected, fingerprintOf(expected));
    }

    void check(LookupResponse answer) {
      if (fingerprintOf(answer.getPath()) != fingerprint) {
        throw new IllegalStateException("expected " + expected + " but got " + answer);
      }
    }

    private static long fingerprintOf(Path path) {
      return Double.doubleToLongBits(path.getCost()) + path.getLinksList().hashCode();
    }
  }

  /** Asks for every destination of a source in a shuffled order. The solver gives the answers. */
  static Workload of(Network network, TrafficClass trafficClass, int source) {
    List<Question> questions = new ArrayList<>();
    for (Route route : new Solver().routes(network, trafficClass, source)) {
      LookupRequest request =
          LookupRequest.newBuilder()
              .setFrom(network.node(source).id())
              .setTo(network.node(route.destination()).id())
              .build();
      questions.add(
          new Question(
              request,
              RouteMessages.path(route.paths().get(0), trafficClass.cost(), Segments.NONE)));
    }
    Collections.shuffle(questions, new Random(1));
    return new Workload(questions);
  }

  /** Returns a question of an endless cycle through all of them. */
  Question at(int index) {
    return questions.get(index % questions.size());
  }

  /** Returns the answer of median size. */
  Path typicalPath() {
    return questions.stream()
        .map(Question::expected)
        .sorted(Comparator.comparingInt(Path::getSerializedSize))
        .toList()
        .get(questions.size() / 2);
  }

  /** Returns the same lookups for a service that always answers the typical path. */
  Workload withFixedAnswer() {
    Path fixed = typicalPath();
    return new Workload(questions.stream().map(one -> new Question(one.request(), fixed)).toList());
  }
}
