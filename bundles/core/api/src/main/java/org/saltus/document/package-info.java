/**
 * A result as plain values: fields, text, a table and a figure. A renderer writes it in any format.
 */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.0.0")
package org.saltus.document;
