package org.saltus.population;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.model.Declaration;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.model.Switching;
import org.saltus.numerics.Vectors;

/**
 * A driven population as one model, composed of the functions of its cells and of the drive. It is
 * for simulating what cannot be written as text. Its switches are the drive's on each edge, and
 * then each node's own, since a driven parameter can move those.
 */
final class ComposedModel implements Model {
  private final Population population;
  private final ResolvedDrive drive;
  private final Declaration declaration;
  private final double[] scale;
  private final List<Part> edges = new ArrayList<>();
  private final List<Part> cells = new ArrayList<>();
  private final List<Switch> switches = new ArrayList<>();

  /** The part that each switch belongs to. */
  private final List<Part> owners = new ArrayList<>();

  /**
   * Where each node's variables begin in x, and its discrete state in p, and where the last end.
   */
  private final int[] inX;

  private final int[] inP;

  /** The drive of a node by a partner, or a node itself, whose switches begin at {@code first}. */
  private record Part(Switching source, int node, int partner, int first) {
    int count() {
      return source.switches().size();
    }

    Mode mode(Mode whole) {
      return Mode.of(IntStream.range(first, first + count()).mapToLong(whole::side).toArray());
    }
  }

  ComposedModel(Population population, NodeNames names) {
    this.population = population;
    drive = population.drive.orElseThrow();
    int count = population.nodes.size();
    SparseMatrix weights = population.weights;
    Declaration.Builder builder =
        Declaration.named(population.reference.model().declaration().name() + "-network");
    population.reference.oscillator().parameters().forEach(builder::parameter);
    inX = new int[count + 1];
    inP = new int[count + 1];
    inP[0] = population.reference.oscillator().parameters().size();
    for (int k = 0; k < count; k++) {
      List<String> own = Cell.stateNames(model(k).declaration());
      double[] x = population.nodes.get(k).start().variables();
      double[] held = population.nodes.get(k).start().discrete();
      for (int i = 0; i < x.length; i++) {
        builder.variable(names.of(own.get(i), k), x[i]);
      }
      for (int q = 0; q < held.length; q++) {
        builder.discrete(names.of(own.get(x.length + q), k), held[q]);
      }
      inX[k + 1] = inX[k] + x.length;
      inP[k + 1] = inP[k] + held.length;
      for (int edge = weights.start(k); edge < weights.start(k + 1); edge++) {
        edges.add(addPart(drive.formula(), k, weights.column(edge)));
      }
    }
    for (int k = 0; k < count; k++) {
      cells.add(addPart(model(k), k, -1));
    }
    declaration = builder.build();
    scale =
        population.nodes.stream()
            .flatMapToDouble(node -> Arrays.stream(node.cell().scale()))
            .toArray();
  }

  private Part addPart(Switching source, int node, int partner) {
    Part part = new Part(source, node, partner, switches.size());
    switches.addAll(source.switches());
    owners.addAll(Collections.nCopies(part.count(), part));
    return part;
  }

  private Model model(int node) {
    return population.nodes.get(node).cell().model();
  }

  /** The x of a part's functions: its node's variables, and then any partner's. */
  private double[] variables(Part part, double[] x) {
    double[] own = Arrays.copyOfRange(x, inX[part.node()], inX[part.node() + 1]);
    return part.partner() < 0 ? own : Vectors.joined(own, variables(cells.get(part.partner()), x));
  }

  /** Their p, in the same way. */
  private double[] constants(Part part, double[] p) {
    double[] own =
        Vectors.joined(
            Arrays.copyOf(p, inP[0]),
            Arrays.copyOfRange(p, inP[part.node()], inP[part.node() + 1]));
    return part.partner() < 0 ? own : Vectors.joined(own, constants(cells.get(part.partner()), p));
  }

  /** The drive on each edge, in one mode. */
  private List<SmoothMap> terms(Mode mode) {
    return edges.stream().map(edge -> drive.formula().value(edge.mode(mode))).toList();
  }

  /**
   * Evaluates a function of a cell, with its driven parameters moved, and returns what the drive
   * adds to the derivatives of its variables.
   */
  private double[] driven(
      SmoothMap function, Part cell, List<SmoothMap> terms, double[] x, double[] p, double[] out) {
    double[] own = variables(cell, x);
    double[] moved = constants(cell, p);
    double[] added = new double[own.length];
    double[] values = new double[drive.targets().size()];
    SparseMatrix weights = population.weights;
    for (int edge = weights.start(cell.node()); edge < weights.start(cell.node() + 1); edge++) {
      terms
          .get(edge)
          .evaluate(variables(edges.get(edge), x), constants(edges.get(edge), p), values);
      for (int a = 0; a < values.length; a++) {
        Target target = drive.targets().get(a);
        double[] sums = target.variable() ? added : moved;
        sums[target.index()] += population.strength * weights.value(edge) * values[a];
      }
    }
    function.evaluate(own, moved, out);
    return added;
  }

  @Override
  public SmoothMap field(Mode mode) {
    List<SmoothMap> terms = terms(mode);
    List<SmoothMap> fields =
        cells.stream().map(cell -> model(cell.node()).field(cell.mode(mode))).toList();
    return new Differenced() {
      @Override
      public void evaluate(double[] x, double[] p, double[] out) {
        for (int k = 0; k < fields.size(); k++) {
          double[] own = new double[inX[k + 1] - inX[k]];
          double[] added = driven(fields.get(k), cells.get(k), terms, x, p, own);
          Vectors.add(added, population.nodes.get(k).pace(), own);
          System.arraycopy(added, 0, out, inX[k], added.length);
        }
      }

      @Override
      public double[] features(double[] x, double[] p) {
        return Vectors.joined(featuresOf(cells, fields, x, p), featuresOf(edges, terms, x, p));
      }
    };
  }

  private double[] featuresOf(List<Part> parts, List<SmoothMap> functions, double[] x, double[] p) {
    return IntStream.range(0, parts.size())
        .mapToObj(
            k -> functions.get(k).features(variables(parts.get(k), x), constants(parts.get(k), p)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  @Override
  public SmoothMap switching(Mode mode) {
    List<SmoothMap> terms = terms(mode);
    List<Part> parts = owners.stream().distinct().toList();
    List<SmoothMap> functions =
        parts.stream().map(part -> part.source().switching(part.mode(mode))).toList();
    return new Differenced() {
      @Override
      public void evaluate(double[] x, double[] p, double[] out) {
        for (int k = 0; k < parts.size(); k++) {
          Part part = parts.get(k);
          double[] own = new double[part.count()];
          if (part.partner() < 0) {
            driven(functions.get(k), part, terms, x, p, own);
          } else {
            functions.get(k).evaluate(variables(part, x), constants(part, p), own);
          }
          System.arraycopy(own, 0, out, part.first(), own.length);
        }
      }
    };
  }

  @Override
  public SmoothMap reset(int index, Mode mode) {
    Part cell = owners.get(index);
    int k = cell.node();
    int n = inX[k + 1] - inX[k];
    List<SmoothMap> terms = terms(mode);
    SmoothMap reset = model(k).reset(index - cell.first(), cell.mode(mode));
    return (x, p, out) -> {
      double[] own = new double[n + inP[k + 1] - inP[k]];
      driven(reset, cell, terms, x, p, own);
      System.arraycopy(x, 0, out, 0, x.length);
      System.arraycopy(p, inP[0], out, x.length, p.length - inP[0]);
      System.arraycopy(own, 0, out, inX[k], n);
      System.arraycopy(own, n, out, x.length + inP[k] - inP[0], own.length - n);
    };
  }

  @Override
  public Declaration declaration() {
    return declaration;
  }

  @Override
  public List<Switch> switches() {
    return switches;
  }

  @Override
  public boolean matters(int index, Mode mode) {
    Part part = owners.get(index);
    return part.source().matters(index - part.first(), part.mode(mode));
  }

  @Override
  public Set<Switch.Trait> traits(int index) {
    Part part = owners.get(index);
    return part.source().traits(index - part.first());
  }

  @Override
  public boolean isArmed(int index, Mode mode, double[] p) {
    Part cell = owners.get(index);
    return model(cell.node()).isArmed(index - cell.first(), cell.mode(mode), constants(cell, p));
  }

  @Override
  public boolean isDefined(Mode mode, double[] p) {
    return cells.stream()
        .allMatch(cell -> model(cell.node()).isDefined(cell.mode(mode), constants(cell, p)));
  }

  @Override
  public boolean slidesIndependently(int first, int second) {
    Part one = owners.get(first);
    Part other = owners.get(second);
    return one.partner() < 0
        && other.partner() < 0
        && (one.node() != other.node()
            || model(one.node()).slidesIndependently(first - one.first(), second - one.first()));
  }

  /** A function whose Jacobian is differenced in units of the cycles' scales. */
  private abstract class Differenced implements SmoothMap {
    @Override
    public void jacobian(double[] x, double[] p, double[][] out) {
      SmoothMap inUnits =
          (u, constants, value) -> evaluate(Vectors.product(u, scale), constants, value);
      inUnits.jacobian(Vectors.quotient(x, scale), p, out);
      for (double[] row : out) {
        Arrays.setAll(row, j -> row[j] / scale[j]);
      }
    }
  }
}
