package org.saltus.format.sbml;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something in a model that has a value, with all that sets it. Filled in as the model is indexed.
 */
final class Symbol {
  final Element element;
  final String id;

  /** The reactions that make or use it, each with the reference that says how much. */
  final List<Flux> fluxes = new ArrayList<>();

  @Nullable Element assignment;
  @Nullable Element rate;
  @Nullable Element initial;
  boolean setByEvent;

  /** What one reaction does to a species. */
  record Flux(Symbol reaction, Element reference, boolean produces) {}

  Symbol(Element element, String id) {
    this.element = element;
    this.id = id;
  }

  boolean is(String kind) {
    return element.name().equals(kind);
  }

  /** Whether it has a derivative of its own. */
  boolean flows() {
    return rate != null || !fluxes.isEmpty();
  }
}
