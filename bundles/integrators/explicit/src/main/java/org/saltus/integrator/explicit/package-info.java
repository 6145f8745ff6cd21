/** Dormand and Prince's explicit method of order 8, with dense output. */
package org.saltus.integrator.explicit;
