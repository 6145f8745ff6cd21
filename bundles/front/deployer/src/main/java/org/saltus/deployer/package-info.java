/**
 * Turns model files, in bundles and in the deploy folder, into services, and finds a model by name
 * or path.
 */
package org.saltus.deployer;
