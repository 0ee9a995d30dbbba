package io.altpath.daemon.api.tls;

import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.TextFile;
import io.grpc.util.CertificateUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One side of mutual TLS.
 *
 * @param authorities those that may vouch for the other side
 * @param chain this side's certificate, then any intermediate ones
 */
public record Credentials(
    List<X509Certificate> authorities, List<X509Certificate> chain, PrivateKey key) {
  /** The PEM blocks that come with a key, which the JDK's reader would take for certificates. */
  private static final Pattern KEY_BLOCK =
      Pattern.compile(
          "-----BEGIN ([A-Z ]*(?:KEY|PARAMETERS))-----.*?-----END \\1-----", Pattern.DOTALL);

  /** Reads three PEM files. One file may hold both the key and certificates. */
  public static Credentials read(Path authority, Path certificate, Path key) {
    List<X509Certificate> chain = certificates(certificate);
    return new Credentials(certificates(authority), chain, key(key, chain.get(0)));
  }

  @Override
  public String toString() {
    return "credentials of " + chain.get(0).getSubjectX500Principal();
  }

  static List<X509Certificate> certificates(Path file) {
    InputStream pem = stream(KEY_BLOCK.matcher(text(file)).replaceAll("").strip());
    try {
      X509Certificate[] found = CertificateUtils.getX509Certificates(pem);
      if (found.length > 0) {
        return List.of(found);
      }
      throw new GeneralSecurityException("empty");
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadInputException(file + ": expected certificates in PEM form", e);
    }
  }

  static PrivateKey key(Path file, X509Certificate certificate) {
    InputStream pem = stream(text(file));
    PrivateKey key;
    try {
      key = CertificateUtils.getPrivateKey(pem);
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new BadInputException(
          file
              + ": expected an RSA or EC key that begins with BEGIN PRIVATE KEY; `openssl pkey` converts other forms",
          e);
    }
    if (!keyMatches(key, certificate)) {
      throw new BadInputException(
          file
              + ": this is not the key of the certificate for "
              + certificate.getSubjectX500Principal());
    }
    return key;
  }

  /** TLS itself would only find out at each handshake, and tell the other side alone. */
  private static boolean keyMatches(PrivateKey key, X509Certificate certificate) {
    try {
      Signature signature =
          Signature.getInstance(
              key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      return signature.verify(signed);
    } catch (GeneralSecurityException | ArithmeticException e) {
      return false;
    }
  }

  /** A pasted key may have gained indents or trailing spaces. */
  private static String text(Path file) {
    return TextFile.of(file).text().lines().map(String::strip).collect(Collectors.joining("\n"));
  }

  private static InputStream stream(String pem) {
    return new ByteArrayInputStream(pem.getBytes(StandardCharsets.UTF_8));
  }
}
