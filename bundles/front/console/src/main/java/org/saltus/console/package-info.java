/** The terminal, pipes and scripts, on top of the Gogo shell. */
package org.saltus.console;
