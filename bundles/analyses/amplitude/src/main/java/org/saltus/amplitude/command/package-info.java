/** The command amplitude, with its document. */
package org.saltus.amplitude.command;
