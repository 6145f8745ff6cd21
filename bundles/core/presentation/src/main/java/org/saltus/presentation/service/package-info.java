/** Offers the shared parts of documents to other bundles, as a service of the API. */
package org.saltus.presentation.service;
