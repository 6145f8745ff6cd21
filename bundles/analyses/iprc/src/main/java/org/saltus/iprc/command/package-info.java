/** The commands about phase, each with its document. */
package org.saltus.iprc.command;
