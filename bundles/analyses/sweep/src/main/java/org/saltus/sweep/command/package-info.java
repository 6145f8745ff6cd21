/** The commands sweep and merge. */
package org.saltus.sweep.command;
