/** Integrators advance one smooth system and give dense output. They know nothing of boundaries. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.1.0")
package org.saltus.integration;
