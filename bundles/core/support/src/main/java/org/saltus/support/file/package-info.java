/** Text files in any encoding, and files that are written whole or not at all. */
package org.saltus.support.file;
