package io.altpath.daemon.api.tls;

import io.altpath.daemon.schema.TimeMessages;
import io.altpath.v1.StatusResponse;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The validity of every certificate that the daemon depends on: its chain and its authorities. */
public final class CertificateExpiry {
  private static final Duration NOTICE = Duration.ofDays(7);

  private record Entry(String file, int position, X509Certificate certificate) {
    Instant expiry() {
      return certificate.getNotAfter().toInstant();
    }

    String subject() {
      return certificate.getSubjectX500Principal().toString();
    }
  }

  private final List<Entry> entries = new ArrayList<>();

  public CertificateExpiry(Credentials credentials) {
    add("cert", credentials.chain());
    add("ca", credentials.authorities());
  }

  /** Names each certificate that is not valid now, or will not be in a week. */
  public List<String> problems(Instant now) {
    List<String> problems = new ArrayList<>();
    for (Entry entry : entries) {
      String name = "tls." + entry.file + ": the certificate of " + entry.subject();
      Instant start = entry.certificate.getNotBefore().toInstant();
      if (now.isAfter(entry.expiry())) {
        problems.add(name + " has expired, at " + entry.expiry());
      } else if (now.isBefore(start)) {
        problems.add(name + " is not valid until " + start);
      } else if (now.plus(NOTICE).isAfter(entry.expiry())) {
        problems.add(name + " expires within a week, at " + entry.expiry());
      }
    }
    return problems;
  }

  public void addTo(StatusResponse.Builder status, Instant now) {
    Entry first = Collections.min(entries, Comparator.comparing(Entry::expiry));
    status
        .addPartsBuilder()
        .setName("tls")
        .setSummary("certificates valid until " + first.expiry())
        .addAllProblems(problems(now));
    for (Entry entry : entries) {
      status
          .addCertificatesBuilder()
          .setFile(entry.file)
          .setPosition(entry.position)
          .setSubject(entry.subject())
          .setExpiry(TimeMessages.toMessage(entry.expiry()));
    }
  }

  private void add(String file, List<X509Certificate> certificates) {
    for (int i = 0; i < certificates.size(); i++) {
      entries.add(new Entry(file, i, certificates.get(i)));
    }
  }
}
