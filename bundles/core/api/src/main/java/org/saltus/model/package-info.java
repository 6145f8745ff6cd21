/**
 * Oscillators whose equations switch. A model has switching functions; the side of each that the
 * state is on makes a mode; and within one mode everything is smooth. Saltus, not the model,
 * decides the sides, so a model never has to deal with rounding at a boundary or with sliding.
 */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.2.0")
package org.saltus.model;
