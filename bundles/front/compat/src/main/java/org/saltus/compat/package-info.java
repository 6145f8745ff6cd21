/** Keeps the services of earlier releases working on top of those that replaced them. */
package org.saltus.compat;
