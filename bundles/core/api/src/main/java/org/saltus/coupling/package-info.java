/**
 * What follows from the iPRC to first order: locking of a pair, entrainment, and the sensitivity of
 * the period.
 */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.1.0")
package org.saltus.coupling;
