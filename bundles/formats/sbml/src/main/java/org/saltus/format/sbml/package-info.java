/**
 * Reads SBML Levels 2 and 3, core, with nothing but what the API and the equations bundle export.
 */
package org.saltus.format.sbml;
