/** Following a cycle along a parameter, through folds, instability and changes of sequence. */
@Export
@Version("1.0.0")
@NullMarked
package org.saltus.branch;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
