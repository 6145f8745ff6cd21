/** Derivatives of a cycle by a parameter, as the analyses see them. */
package org.saltus.tangent;
