/** What most bundles need: refusals, names, numbers, limits and interruption. */
package org.saltus.support;
