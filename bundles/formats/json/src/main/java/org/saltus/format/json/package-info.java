/** JSON model files. */
package org.saltus.format.json;
