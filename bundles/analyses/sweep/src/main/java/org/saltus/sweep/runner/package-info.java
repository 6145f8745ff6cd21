/** Runs a grid of parameters on many threads, and writes, resumes and merges its rows. */
package org.saltus.sweep.runner;
