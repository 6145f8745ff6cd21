/** What the bundles' tests share. It depends on no bundle but the API, so that each may use it. */
package org.saltus.testing;
