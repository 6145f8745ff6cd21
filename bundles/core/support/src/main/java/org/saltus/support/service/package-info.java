/** Finding services that come and go. */
package org.saltus.support.service;
