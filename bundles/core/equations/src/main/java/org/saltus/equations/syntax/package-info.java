/** Expressions as trees, with their parser and printer. A format may hand a tree to the builder. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.0.0")
package org.saltus.equations.syntax;
