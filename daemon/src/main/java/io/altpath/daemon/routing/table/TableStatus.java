package io.altpath.daemon.routing.table;

import io.altpath.daemon.linkstate.Snapshot;
import io.altpath.daemon.routing.table.TableSlot.Entry;
import io.altpath.daemon.schema.ClassKind;
import io.altpath.daemon.schema.EnumWords;
import io.altpath.v1.ClassStatus;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** What status says of the tables. Any thread may call. */
final class TableStatus {
  private static final double NS_PER_SECOND = 1e9;

  private final LongAdder recomputes = new LongAdder();
  private final LongAdder recomputeNs = new LongAdder();
  private final LongAdder truncated = new LongAdder();

  static String leftOutProblem(long count) {
    return count
        + " tables are not kept, so their lookups search: the heap has no room for them;"
        + " raise the daemon's -Xmx";
  }

  void count(Entry renewed, long workNs) {
    recomputes.increment();
    recomputeNs.add(workNs);
    truncated.add(renewed.counts().getTruncated());
  }

  void addTo(StatusResponse.Builder status, TableSet tables, Snapshot now, long nowNs) {
    status
        .setPeriodSeconds(tables.settings().period().toNanos() / NS_PER_SECOND)
        .addAllSources(tables.sources());
    for (NamedClass namedClass : tables.settings().classes().values()) {
      status.addClasses(ofClass(tables, namedClass, now, nowNs));
    }
    status
        .getCountersBuilder()
        .setRecomputes(recomputes.sum())
        .setRecomputeSeconds(recomputeNs.sum() / NS_PER_SECOND)
        .setTruncatedSearches(truncated.sum());
    long leftOut = tables.leftOut();
    List<String> problems = new ArrayList<>(tables.problems());
    if (leftOut > 0) {
      problems.add(leftOutProblem(leftOut));
    }
    if (!problems.isEmpty()) {
      status.addParts(
          PartStatus.newBuilder()
              .setName("tables")
              .setSummary((tables.slots().size() - leftOut) + " kept")
              .addAllProblems(problems));
    }
  }

  private static ClassStatus ofClass(
      TableSet tables, NamedClass namedClass, Snapshot now, long nowNs) {
    ClassStatus.Builder sum =
        ClassStatus.newBuilder()
            .setName(namedClass.name())
            .setKind(EnumWords.of(namedClass.split() == null ? ClassKind.RANKED : ClassKind.SPLIT))
            .setTrafficClass(namedClass.inForce());
    for (TableSlot slot : tables.slots(namedClass)) {
      Entry entry = slot.entry();
      if (entry == null) {
        sum.setOutdated(sum.getOutdated() || !slot.isLeftOut());
        continue;
      }
      sum.setOutdated(sum.getOutdated() || !entry.table().isCurrent(now))
          .setRoutes(sum.getRoutes() + entry.counts().getRoutes())
          .setNoPath(sum.getNoPath() + entry.counts().getNoPath())
          .setUnprotected(sum.getUnprotected() + entry.counts().getUnprotected())
          .setTruncated(sum.getTruncated() + entry.counts().getTruncated())
          .setAgeSeconds(Math.max(sum.getAgeSeconds(), (nowNs - entry.startNs()) / NS_PER_SECOND))
          .setComputeSeconds(sum.getComputeSeconds() + entry.wholeNs() / NS_PER_SECOND);
    }
    return sum.build();
  }
}
