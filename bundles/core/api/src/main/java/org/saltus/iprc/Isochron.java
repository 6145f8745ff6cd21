package org.saltus.iprc;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;

/** The points of a plane that have one asymptotic phase. */
@ProviderType
public interface Isochron {
  /** The phase. */
  double phase();

  /** The connected parts, each with a row for every point along it. */
  List<Matrix> branches();
}
