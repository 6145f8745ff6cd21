/** The implicit Radau IIA method of order 13, for stiff equations. */
package org.saltus.integrator.stiff;
