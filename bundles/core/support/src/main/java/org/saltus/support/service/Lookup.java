package org.saltus.support.service;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Finds services when they are needed. One that is got stays in use until it or its user goes. */
public final class Lookup {
  private Lookup() {}

  /** The services of a kind that pass a filter, the preferred first. */
  public static <S> List<ServiceReference<S>> references(
      BundleContext context, Class<S> kind, @Nullable String filter) {
    try {
      return context.getServiceReferences(kind, filter).stream()
          .sorted(Collections.reverseOrder())
          .toList();
    } catch (InvalidSyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** The first of those that can be had. */
  public static <S> Optional<S> first(
      BundleContext context, Class<S> kind, @Nullable String filter) {
    for (ServiceReference<S> reference : references(context, kind, filter)) {
      S service = context.getService(reference);
      if (service != null) {
        return Optional.of(service);
      }
    }
    return Optional.empty();
  }
}
