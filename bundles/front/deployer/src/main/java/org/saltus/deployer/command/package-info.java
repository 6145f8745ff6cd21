/** The commands about models themselves: models, describe and convert. */
package org.saltus.deployer.command;
