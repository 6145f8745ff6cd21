/** How far a nudge throws an oscillator off its cycle, and how that dies away. */
@Export
@Version("1.0.0")
package org.saltus.amplitude;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
