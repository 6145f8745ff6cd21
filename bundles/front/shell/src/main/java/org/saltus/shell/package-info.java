/** Parses a command line, finds the command among the services, runs it and prints its document. */
package org.saltus.shell;
