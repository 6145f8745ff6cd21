/** The commands about what follows from the iPRC, each with its document. */
package org.saltus.coupling.command;
