/** The command cycle. */
package org.saltus.cycle.command;
