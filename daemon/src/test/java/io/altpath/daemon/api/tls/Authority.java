package io.altpath.daemon.api.tls;

import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** A certificate authority for tests. It writes ca.pem, NAME.pem and NAME.key in its directory. */
public final class Authority {
  private static final X500Name SUBJECT = new X500Name("CN=test authority");

  private final Path directory;
  private final KeyPair keys = newKeys();
  private long serial;

  public Authority(Path directory) throws Exception {
    this.directory = Files.createDirectories(directory);
    sign(
        "ca.pem",
        certificate(SUBJECT, keys)
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(true)));
  }

  /** Issues a certificate that is good for a client, and for a server on 127.0.0.1. */
  public Credentials issue(String name) throws Exception {
    KeyPair own = newKeys();
    GeneralName[] alternatives = {
      new GeneralName(GeneralName.iPAddress, "127.0.0.1"),
      new GeneralName(GeneralName.dNSName, name + ".example")
    };
    sign(
        name + ".pem",
        certificate(new X500Name("O=tests,CN=" + name), own)
            .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(alternatives)));
    write(name + ".key", "PRIVATE KEY", own.getPrivate().getEncoded());
    return Credentials.read(file("ca.pem"), file(name + ".pem"), file(name + ".key"));
  }

  /** Issues a new server certificate, and returns the start of a table that uses it. */
  public String tlsTable() throws Exception {
    issue("server");
    return "[tls]\nca = '%s'\ncert = '%s'\nkey = '%s'\n"
        .formatted(file("ca.pem"), file("server.pem"), file("server.key"));
  }

  /** Returns another authority's certificate in PEM form, valid between two days from now. */
  String intermediate(String name, int fromDay, int toDay) throws Exception {
    sign(name + ".pem", certificate(new X500Name("CN=" + name), newKeys(), fromDay, toDay));
    return Files.readString(file(name + ".pem"));
  }

  public Path file(String name) {
    return directory.resolve(name);
  }

  private X509v3CertificateBuilder certificate(X500Name subject, KeyPair subjectKeys) {
    return certificate(subject, subjectKeys, -1, 30);
  }

  private X509v3CertificateBuilder certificate(
      X500Name subject, KeyPair subjectKeys, int fromDay, int toDay) {
    Instant now = Instant.now();
    return new JcaX509v3CertificateBuilder(
        SUBJECT,
        BigInteger.valueOf(++serial),
        Date.from(now.plus(Duration.ofDays(fromDay))),
        Date.from(now.plus(Duration.ofDays(toDay))),
        subject,
        subjectKeys.getPublic());
  }

  private void sign(String name, X509v3CertificateBuilder certificate) throws Exception {
    var signer = new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate());
    write(name, "CERTIFICATE", certificate.build(signer).getEncoded());
  }

  private void write(String name, String type, byte[] encoded) throws IOException {
    try (Writer out = Files.newBufferedWriter(file(name));
        PemWriter pem = new PemWriter(out)) {
      pem.writeObject(new PemObject(type, encoded));
    }
  }

  private static KeyPair newKeys() throws Exception {
    return KeyPairGenerator.getInstance("EC").generateKeyPair();
  }
}
