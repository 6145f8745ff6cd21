/** The commands cycle and simulate. */
package org.saltus.cycle.command;
