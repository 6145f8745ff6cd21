/** The command branch, and its document. */
@NullMarked
package org.saltus.branch.command;

import org.jspecify.annotations.NullMarked;
