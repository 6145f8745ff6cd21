/** Many like oscillators on a graph: the state that they lock in, and whether synchrony holds. */
@Export
@Version("1.0.0")
package org.saltus.network;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
