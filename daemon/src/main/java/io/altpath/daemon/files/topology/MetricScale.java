package io.altpath.daemon.files.topology;

import io.altpath.daemon.schema.LinkMessages;
import io.altpath.daemon.support.input.Warnings;
import io.altpath.v1.Link;
import io.altpath.v1.Reverse;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;

/** Makes whole numbers of a file's metrics, and keeps their proportions, by one power of ten. */
final class MetricScale {
  static final double MAX_METRIC = 0xFFFF_FFFFL;

  /** The four metrics of a link, each of which is NaN if the file does not give it. */
  record Metrics(double forward, double forwardIgp, double reverse, double reverseIgp) {
    DoubleStream given() {
      return DoubleStream.of(forward, forwardIgp, reverse, reverseIgp)
          .filter(each -> !Double.isNaN(each));
    }
  }

  private static final int MAX_DIGITS = 30;

  private final List<Metrics> ofLinks = new ArrayList<>();
  private int digits;
  private boolean rounded;

  /** Takes the metrics of the next link. */
  void add(Metrics metrics) {
    ofLinks.add(metrics);
  }

  /** Sets the metrics of all links. An IGP metric stands in for a missing TE metric. */
  void applyTo(TopologyCollector collector) {
    chooseDigits();
    for (int i = 0; i < ofLinks.size(); i++) {
      Metrics metrics = ofLinks.get(i);
      collector.editLink(i, link -> set(link, metrics, collector.warnings()));
    }
    if (digits > 0 || rounded) {
      collector
          .warnings()
          .add(
              "some metrics are fractions, so all are multiplied by "
                  + BigDecimal.ONE.movePointRight(digits).toPlainString()
                  + (rounded ? " and rounded" : ""));
    }
  }

  private void chooseDigits() {
    double largest = 0;
    for (Metrics metrics : ofLinks) {
      boolean takesDefault = Double.isNaN(metrics.forward()) && Double.isNaN(metrics.forwardIgp());
      largest = Math.max(largest, takesDefault ? LinkMessages.DEFAULT_METRIC : 0);
      for (double each : metrics.given().toArray()) {
        largest = Math.max(largest, each);
        digits =
            each % 1 == 0
                ? digits
                : Math.max(digits, BigDecimal.valueOf(each).stripTrailingZeros().scale());
      }
    }
    digits = Math.min(digits, MAX_DIGITS);
    while (digits > 0 && largest * Math.pow(10, digits) > MAX_METRIC) {
      digits--;
    }
  }

  private void set(Link.Builder link, Metrics metrics, Warnings warnings) {
    boolean byIgp = Double.isNaN(metrics.forward()) && !Double.isNaN(metrics.forwardIgp());
    if (byIgp) {
      warnings.count("link", "with no metric: taken from the IGP metric");
    } else if (Double.isNaN(metrics.forward()) && digits > 0) {
      link.setMetric(scaled(LinkMessages.DEFAULT_METRIC));
      warnings.count("link", "with no metric: taken as 1, and multiplied like the others");
    }
    ifGiven(byIgp ? metrics.forwardIgp() : metrics.forward(), link::setMetric);
    ifGiven(metrics.forwardIgp(), link::setIgpMetric);
    Reverse.Builder reverse = link.getReverse().toBuilder();
    ifGiven(
        byIgp && Double.isNaN(metrics.reverse()) ? metrics.reverseIgp() : metrics.reverse(),
        reverse::setMetric);
    ifGiven(metrics.reverseIgp(), reverse::setIgpMetric);
    if (reverse.hasMetric() || reverse.hasIgpMetric()) {
      link.setReverse(reverse);
    }
  }

  private void ifGiven(double metric, IntConsumer setter) {
    if (!Double.isNaN(metric)) {
      setter.accept(scaled(metric));
    }
  }

  /** Returns an unsigned number. What costs something is never rounded to nothing. */
  private int scaled(double metric) {
    if (digits == 0 && metric % 1 == 0) {
      return (int) (long) metric;
    }
    BigDecimal exact = BigDecimal.valueOf(metric).movePointRight(digits);
    BigDecimal whole = exact.setScale(0, RoundingMode.HALF_UP);
    rounded |= whole.compareTo(exact) != 0;
    return metric > 0 && whole.signum() == 0 ? 1 : whole.intValue();
  }
}
