package io.altpath.daemon.api.tls;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

/** What a client's certificate calls it: its common name, and its DNS and URI alternative names. */
record Identities(List<String> names) {
  private static final String SESSION_KEY = Identities.class.getName();
  private static final Set<Object> DNS_AND_URI = Set.of(2, 6);

  /** Reads the certificate only once for each connection. */
  static Identities of(SSLSession session) {
    if (session.getValue(SESSION_KEY) instanceof Identities known) {
      return known;
    }
    Identities identities = new Identities(namesIn(session));
    session.putValue(SESSION_KEY, identities);
    return identities;
  }

  boolean anyIn(Set<String> allowed) {
    return !Collections.disjoint(allowed, names);
  }

  @Override
  public String toString() {
    return names.isEmpty() ? "a client with no name" : String.join(" or ", names);
  }

  private static List<String> namesIn(SSLSession session) {
    try {
      X509Certificate certificate = (X509Certificate) session.getPeerCertificates()[0];
      List<String> names = new ArrayList<>();
      for (Rdn part : new LdapName(certificate.getSubjectX500Principal().getName()).getRdns()) {
        if (part.size() == 1
            && part.getType().equals("CN")
            && part.getValue() instanceof String name) {
          names.add(name);
        }
      }
      Collection<List<?>> alternatives = certificate.getSubjectAlternativeNames();
      if (alternatives != null) {
        alternatives.stream()
            .filter(typeAndName -> DNS_AND_URI.contains(typeAndName.get(0)))
            .forEach(typeAndName -> names.add(typeAndName.get(1).toString()));
      }
      return names.stream().distinct().toList();
    } catch (SSLPeerUnverifiedException | InvalidNameException | CertificateParsingException e) {
      return List.of();
    }
  }
}
