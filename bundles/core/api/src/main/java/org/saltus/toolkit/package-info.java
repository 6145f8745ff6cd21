/** What a command needs to present its result as the built-in ones do. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.0.0")
package org.saltus.toolkit;
