/** The network service: the full network as a model, its simulation, and its synchrony. */
package org.saltus.network.analyzer;
