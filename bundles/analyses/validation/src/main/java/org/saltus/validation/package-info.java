/** Tells a model's author whether its derivatives and regions are sound near its cycle. */
package org.saltus.validation;
