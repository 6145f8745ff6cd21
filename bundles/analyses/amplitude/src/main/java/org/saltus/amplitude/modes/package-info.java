/** Floquet modes with their responses, their direct check, and isostables. */
package org.saltus.amplitude.modes;
