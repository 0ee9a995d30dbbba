package io.altpath.daemon.files.lsdb;

/**
 * What identifies an OSPF LSA. The ids are dotted.
 *
 * @param area empty for an AS-external
 */
public record LsaKey(LsaType type, String area, String id, String router) {}
