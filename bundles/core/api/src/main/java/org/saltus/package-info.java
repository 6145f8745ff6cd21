/**
 * What all of Saltus shares: settings, refusals and matrices. Every array that an API method
 * returns is the caller's own copy.
 */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.2.0")
package org.saltus;
