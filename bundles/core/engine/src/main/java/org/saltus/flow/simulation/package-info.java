/**
 * The simulator: a model with its settings put in, and its trajectories as the pieces and crossings
 * of the API.
 */
package org.saltus.flow.simulation;
