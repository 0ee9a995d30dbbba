package io.altpath.daemon.files.lsdb;

/** The OSPF LSAs that altpath reads. */
public enum LsaType {
  ROUTER("router", "routerLinkStates"),
  NETWORK("network", "networkLinkStates"),
  SUMMARY("summary", "summaryLinkStates"),
  ASBR_SUMMARY("asbr-summary", "asbrSummaryLinkStates"),
  EXTERNAL("external", "asExternalLinkStates"),
  NSSA_EXTERNAL("nssa-external", "nssaExternalLinkStates"),
  OPAQUE_AREA("opaque-area", "areaLocalOpaqueLsa");

  private final String word;
  final String jsonField;

  LsaType(String word, String jsonField) {
    this.word = word;
    this.jsonField = jsonField;
  }

  /** The command that lists them all. Opaque LSAs are read as text: their JSON leaks in FRR 10. */
  public String command() {
    return command("");
  }

  /** The command that lists those that a selector, such as " 10.0.0.1", picks. */
  public String command(String selector) {
    return "show ip ospf database " + word + selector + (this == OPAQUE_AREA ? "" : " json");
  }
}
