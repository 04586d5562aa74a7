package dev.gatehouse.test.internal.matrix.report;

import java.util.List;

/**
 * What a run has left out, each entry as a line for the report.
 *
 * @param excluded by the test
 * @param testOnly controllers that exist only in test sources
 * @param unlisted the app's own handlers whose requests cannot be listed
 * @param framework what Spring serves by itself
 */
public record Coverage(List<String> excluded, List<String> testOnly, List<String> unlisted, List<String> framework) {}
