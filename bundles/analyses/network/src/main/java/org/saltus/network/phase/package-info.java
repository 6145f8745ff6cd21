/** The phase model of a network: its course, its locked states and their stability. */
package org.saltus.network.phase;
