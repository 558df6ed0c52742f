import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import MultivariateLinearRegression from 'ml-regression-multivariate-linear';

/** Calls `visit` with each equation: its regressors, then its target. The array may be reused between calls. */
export type Equations = (visit: (row: Float64Array) => void) => void;

export interface Regression {
  weights: number[];
  /**
   * How far a weighted sum of the parameters moves if the equations hide an error as large as the one that they show.
   * Textbook standard errors take the residuals for independent noise, and so shrink with every further row.
   */
  biasBound(combination: number[]): number;
}

/** With columns of unit length, a smaller eigenvalue means that a mix of the parameters leaves no trace. */
const SMALLEST_EIGENVALUE = 1e-10;

/** The library keeps several copies of its input, an array a row. */
const MOST_ROWS_PASSED = 5000;

/** The sums of products of the columns, the target among them. Equations with a missing reading are left out. */
function gather(equations: Equations, size: number): { products: Matrix; rows: number[][]; count: number } {
  const sums = new Float64Array(size * size);
  const rows: number[][] = [];
  let count = 0;
  equations((row) => {
    for (let column = 0; column < size; column++) if (Number.isNaN(row[column])) return;
    for (let first = 0; first < size; first++) {
      if (row[first] === 0) continue;
      for (let second = 0; second < size; second++) sums[first * size + second] += row[first] * row[second];
    }
    if (count++ < MOST_ROWS_PASSED) rows.push(Array.from(row));
  });
  return { products: Matrix.from1DArray(size, size, Array.from(sums)), rows, count };
}

/** A few rows with the same sums of products as the many, and so the same least-squares solution. */
function equivalentRows(products: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(products, { assumeSymmetric: true });
  return eigenvectorMatrix.transpose().mulColumnVector(realEigenvalues.map((value) => Math.sqrt(Math.max(0, value))));
}

/** Least squares without intercept or weights. Null where the equations do not determine every parameter. */
export function regress(equations: Equations, parameterCount: number): Regression | null {
  const { products, rows, count } = gather(equations, parameterCount + 1);
  const lengths = products.diag().map(Math.sqrt);
  if (count <= parameterCount || !lengths.every((length) => length > 0 && Number.isFinite(length))) return null;
  products.divRowVector(lengths).divColumnVector(lengths);

  // On deficient input the library returns a parameter near 0 and no warning.
  const last = parameterCount - 1;
  const spectrum = new EigenvalueDecomposition(products.subMatrix(0, last, 0, last), { assumeSymmetric: true });
  if (Math.min(...spectrum.realEigenvalues) < SMALLEST_EIGENVALUE) return null;

  const table = count <= MOST_ROWS_PASSED ? new Matrix(rows).divRowVector(lengths) : equivalentRows(products);
  const regressors = table.subMatrix(0, table.rows - 1, 0, last);
  const target = table.getColumnVector(parameterCount);
  const { weights } = new MultivariateLinearRegression(regressors, target, { intercept: false, statistics: false });
  const residualLength = regressors.mmul(new Matrix(weights)).sub(target).norm();
  const scales = lengths.slice(0, parameterCount).map((length) => lengths[parameterCount] / length);
  return {
    weights: weights.map(([weight], index) => weight * scales[index]),
    biasBound: (combination) =>
      residualLength *
      Matrix.rowVector(combination.map((share, index) => share * scales[index]))
        .mmul(spectrum.eigenvectorMatrix)
        .divRowVector(spectrum.realEigenvalues.map(Math.sqrt))
        .norm(),
  };
}
