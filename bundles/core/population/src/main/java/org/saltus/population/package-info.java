/**
 * Oscillators that act on each other, in their full equations. A pair, a network and one cell that
 * drives itself are each a {@link org.saltus.population.Population}: nodes on a graph, each with a
 * {@link org.saltus.population.Cell}.
 *
 * <p>A drive joins the nodes into one model. That is written as text, so that the engine sees its
 * structure and a file can hold it; only where there is no text is it composed of the cells'
 * functions. Pulses are delivered from outside that model, by an agenda of events.
 */
package org.saltus.population;
