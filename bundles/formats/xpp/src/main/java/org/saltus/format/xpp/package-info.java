/** XPPAUT's .ode files, read with XPPAUT's own meaning and written so that it reads them. */
package org.saltus.format.xpp;
