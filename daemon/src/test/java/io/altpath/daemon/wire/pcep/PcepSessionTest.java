package io.altpath.daemon.wire.pcep;

import static io.altpath.daemon.wire.pcep.PccMessages.DELEGATE;
import static io.altpath.daemon.wire.pcep.PccMessages.KEEPALIVE;
import static io.altpath.daemon.wire.pcep.PccMessages.STATEFUL;
import static io.altpath.daemon.wire.pcep.PccMessages.ends;
import static io.altpath.daemon.wire.pcep.PccMessages.ero;
import static io.altpath.daemon.wire.pcep.PccMessages.error;
import static io.altpath.daemon.wire.pcep.PccMessages.message;
import static io.altpath.daemon.wire.pcep.PccMessages.object;
import static io.altpath.daemon.wire.pcep.PccMessages.open;
import static io.altpath.daemon.wire.pcep.PccMessages.openWith;
import static io.altpath.daemon.wire.pcep.PccMessages.optional;
import static io.altpath.daemon.wire.pcep.PccMessages.report;
import static io.altpath.daemon.wire.pcep.PccMessages.request;
import static io.altpath.daemon.wire.pcep.PccMessages.required;
import static io.altpath.daemon.wire.pcep.PccMessages.rp;
import static io.altpath.daemon.wire.pcep.PccMessages.srp;
import static io.altpath.daemon.wire.pcep.PccMessages.tlv;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableIntArray;
import io.altpath.daemon.wire.Tshark;
import io.altpath.daemon.wire.pcep.PathAttributes.Metric;
import io.altpath.daemon.wire.pcep.PcepMessage.Report;
import io.altpath.daemon.wire.pcep.PcepMessage.Request;
import io.altpath.daemon.wire.pcep.PcepSession.State;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PcepSessionTest {
  private static final ImmutableIntArray LABELS = ImmutableIntArray.of(16002, 1_048_575);

  @Test
  void opensWithTheCapabilityInEitherPlace() {
    RecordedSession old = new RecordedSession();
    assertEquals("open; keepalive", old.take(openWith(STATEFUL, tlv(26, "0000000a")) + KEEPALIVE));
    assertEquals(State.SYNCHRONIZING, old.session.state());
    assertEquals(10, old.session.peer().maxSegments());

    RecordedSession stateless = new RecordedSession();
    stateless.take(openWith(tlv(26, "00000100")) + KEEPALIVE);
    assertEquals(State.UP, stateless.session.state());
    assertEquals(PcepMessage.Open.UNLIMITED, stateless.session.peer().maxSegments());
    assertEquals("error 19/5", stateless.take(report(0, 1, 0, 1, 4, ero())));
  }

  @Test
  void refusesAnOpeningThatItCannotServe() {
    Map.of(
            openWith(STATEFUL),
            "21/2",
            openWith(tlv(34, "0000000100000000")),
            "21/2",
            openWith(tlv(34, "0000000101000000")),
            "10/12",
            openWith(tlv(34, "00000000")),
            "10/11",
            openWith(tlv(34, "0000000501000000")),
            "10/11",
            open(0),
            "10/21",
            KEEPALIVE,
            "1/1",
            request(1, 1, 4),
            "1/1",
            "474554202f20",
            "1/1")
        .forEach(
            (first, error) -> {
              RecordedSession opening = new RecordedSession();
              assertEquals("open; error " + error, opening.take(first));
              assertEquals(State.CLOSED, opening.session.state());
              assertEquals("", opening.take(open(8)) + opening.after(200));
            });
  }

  @Test
  void takesProposedTimersOnce() {
    String proposal = message(6, error(1, 4), object(1, "20051400"));
    RecordedSession agreed = new RecordedSession();
    assertEquals("open; keepalive; open", agreed.take(open(8) + proposal + KEEPALIVE));
    assertEquals("keepalive; keepalive", agreed.after(10));
    assertEquals("open; open; error 1/6", new RecordedSession().take(proposal + proposal));
  }

  @Test
  void runsItsTimers() {
    assertEquals("open", new RecordedSession().after(59));
    assertEquals("open; error 1/2", new RecordedSession().after(60));
    RecordedSession halfOpen = new RecordedSession();
    halfOpen.take(open(8));
    assertEquals("error 1/7", halfOpen.after(60));

    RecordedSession up = RecordedSession.up();
    assertEquals("", up.after(28));
    assertEquals("keepalive", up.after(1), "a tick may come a second late");
    assertEquals("keepalive; keepalive; keepalive", up.after(90));
    up.take(KEEPALIVE);
    assertFalse(up.after(119).contains("close"));
    assertEquals("close 2", up.after(1));
  }

  @Test
  void answersAFaultyRequestAndGoesOn() {
    RecordedSession up = RecordedSession.up();
    Map.of(
            message(3, ends(1, 4)), "6/1",
            message(3, rp(5)), "5 6/3",
            request(0, 1, 4), "0 8/0",
            message(3, rp(5), optional(ends(1, 4))), "5 10/1",
            message(3, required(2, "0000000000000005"), ends(1, 4)), "5 21/1",
            message(3, required(11, "0000000100000005"), rp(5), ends(1, 4)), "5 4/1",
            request(5, 1, 4, PccMessages.bound(PccMessages.SID_DEPTH, 9)), "5 10/9",
            message(10, srp(0), ero()), "6/8",
            message(10, object(32, "00001000")), "6/9")
        .forEach((faulty, error) -> assertEquals("error " + error, up.take(faulty)));
    assertEquals(List.of(), up.heard);

    assertEquals("error 1 6/3", up.take(message(3, rp(1), rp(2), ends(1, 4))));
    assertEquals(2, up.last(Request.class).id().number());
  }

  @Test
  void endsOnAMalformedMessageOrManyUnknownOnes() {
    assertEquals("close 3", RecordedSession.up().take(message(3, "02120040")));
    RecordedSession up = RecordedSession.up();
    assertFalse(up.take(message(99).repeat(4)).contains("close"));
    up.after(60);
    assertFalse(up.take(message(99).repeat(4)).contains("close"));
    assertEquals("error 2/0; close 5", up.take(message(12)));
  }

  @Test
  void resetsAPccThatIsDeafButNotOneThatIsSlow() {
    RecordedSession up = RecordedSession.up();
    List<Report> lsps = new ArrayList<>();
    for (int lsp = 1; lsp <= 3; lsp++) {
      up.take(report(0, lsp, DELEGATE, 1, 4, ero()));
      lsps.add(up.last(Report.class));
    }
    up.session.update(lsps.get(0), true, ImmutableIntArray.of(), up.nowNs);
    assertEquals("update 1 []", up.after(20));

    lsps.forEach(lsp -> up.session.update(lsp, true, LABELS, up.nowNs));
    assertFalse(up.after(9).contains("close"));
    up.take(report(2, 1, DELEGATE, 1, 4, ero()));
    assertEquals("", up.after(9));
    up.take(message(6, error(10, 3), srp(3)));
    assertEquals("2 PCErr 10/3", up.last(String.class));
    assertEquals("", up.after(9));
    up.session.update(lsps.get(2), true, LABELS, up.nowNs);
    assertEquals("update 3 [16002, 1048575]; close 1", up.after(1));
  }

  @Test
  void tsharkReadsEveryKindOfMessageThatWeSend() throws IOException {
    RecordedSession up = RecordedSession.up();
    up.take(request(7, 1, 4, object(32, "00005000")));
    Request request = up.last(Request.class);
    up.session.reply(request, LABELS, List.of(new Metric(Metric.TE, 35, false, true, false)), 0);
    up.session.noPath(request, PcepEncoder.UNKNOWN_DESTINATION, 0);
    up.session.refuse(request, PcepError.UNSUPPORTED_PARAMETER, "", 0);
    up.take(
        report(
            0,
            0xFFFFF,
            DELEGATE,
            1,
            4,
            ero(),
            PccMessages.affinities(4, 3, 1),
            PccMessages.bandwidth(1000)));
    up.session.update(up.last(Report.class), true, LABELS, 0);
    up.session.update(up.last(Report.class), false, ImmutableIntArray.of(), 0);
    up.session.closeAtLimit("");

    List<String> fields =
        List.of(
            "_ws.expert",
            "_ws.malformed",
            "pcep.msg",
            "pcep.obj.lsp.plsp-id",
            "pcep.obj.lsp.flags.delegate",
            "pcep.subobj.sr.sid.label",
            "pcep.obj.metric.metric_value",
            "pcep.bandwidth",
            "pcep.error.type");
    assertEquals(
        List.of(
            "||1||||||",
            "||2||||||",
            "||4|5|0|16002,1048575|35||",
            "||4|5|0||||",
            "||6||||||4,4",
            "||11|1048575|1|16002,1048575||1000|",
            "||11|1048575|0||||",
            "||5||||||",
            "||7||||||"),
        Tshark.decode(up.sentHex, fields).stream()
            .map(row -> String.join("|", Lists.transform(fields, row::get)))
            .toList());
  }

  @Test
  void endsOnManyRequestsWithTheNumberZero() {
    RecordedSession up = RecordedSession.up();
    assertFalse(up.take(request(0, 1, 4).repeat(4)).contains("close"));
    assertEquals("error 0 8/0; close 4", up.take(request(0, 1, 4)));
  }

  @Test
  void onlyABadReportEndsTheSynchronisation() {
    RecordedSession session = new RecordedSession();
    session.take(open(8) + KEEPALIVE);
    assertEquals("error 6/1", session.take(message(3, ends(1, 4))));
    assertEquals(
        "error 6/9; error 20/1; close 1", session.take(message(10, object(32, "00001002"))));
  }

  @Test
  void namesTheLspThatCannotBeDelegated() {
    RecordedSession passive = new RecordedSession();
    passive.take(openWith(tlv(16, "00000000"), tlv(26, "0000000a")) + KEEPALIVE);
    assertEquals("error 19/1 7 returned", passive.take(report(0, 7, DELEGATE, 1, 4, ero())));
  }

  @Test
  void aReplySaysThatItHasTheObjectiveAndTakesNoAccountOfPriority() {
    RecordedSession up = RecordedSession.up();
    up.take(message(3, required(2, "0000008700000005" + tlv(28, "00000001")), ends(1, 4)));
    up.session.reply(up.last(Request.class), LABELS, List.of(), 0);
    assertEquals("00000080", Iterables.getLast(up.sentHex).substring(16, 24));
    up.session.noPath(up.last(Request.class), 0, 0);
    assertEquals("00000000", Iterables.getLast(up.sentHex).substring(16, 24));
  }
}
