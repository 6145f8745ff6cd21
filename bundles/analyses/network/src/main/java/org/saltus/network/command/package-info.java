/** The commands network and msf, with their documents. */
package org.saltus.network.command;
