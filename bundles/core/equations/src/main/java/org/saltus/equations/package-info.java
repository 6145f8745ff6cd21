/** The builder that model formats call to turn equations, as text, into a model. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.2.0")
package org.saltus.equations;
