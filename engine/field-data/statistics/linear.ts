/** Least squares by Householder QR. The first column of every design is the constant. */

import { inverse, Matrix, QrDecomposition } from "ml-matrix";
import { sum } from "../../core/index.js";

/** A column is dependent when the others leave less than this share of its spread unexplained. */
const DEPENDENT = 1e-5;

export type DesignMatrix = readonly (readonly number[])[];

export function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((total, value, index) => total + value * (b[index] as number), 0);
}

/** The sum of squares about the mean. */
export function spread(values: readonly number[]): number {
  const mean = sum(values) / values.length;
  return sum(values.map((value) => (value - mean) ** 2));
}

/** A matrix S for which S S' is the inverse of X'WX. Undefined if the weights leave the design without full rank. */
export function inverseRoot(design: DesignMatrix, weights?: readonly number[]): number[][] | undefined {
  const weighted = design.map((cells, row) => cells.map((cell) => cell * Math.sqrt(weights?.[row] ?? 1)));
  const qr = new QrDecomposition(new Matrix(weighted));
  return qr.isFullRank() ? inverse(qr.upperTriangularMatrix).to2DArray() : undefined;
}

/** The sum of the rows, each times its weight. */
export function combineRows(rows: DesignMatrix, weights: readonly number[]): number[] {
  return Matrix.rowVector(weights as number[])
    .mmul(new Matrix(rows as number[][]))
    .getRow(0);
}

/** For a design of full rank. */
export function solveLeastSquares(design: DesignMatrix, response: readonly number[]): number[] {
  return new QrDecomposition(new Matrix(design as number[][]))
    .solve(Matrix.columnVector(response as number[]))
    .getColumn(0);
}

/** The first column that earlier ones determine, and which of them do; none do if it is constant. */
export function findDependence(design: DesignMatrix): { column: number; on: number[] } | undefined {
  const matrix = new Matrix(design as number[][]);
  const triangle = new QrDecomposition(matrix).upperTriangularMatrix;
  const sizes = Array.from({ length: matrix.columns }, (_, column) => Math.sqrt(spread(matrix.getColumn(column))));
  for (let column = 1; column < matrix.columns; column++) {
    const size = sizes[column] as number;
    const values = matrix.getColumn(column);
    if (size <= 1e-12 * Math.sqrt(dot(values, values))) return { column, on: [] };
    if (Math.abs(triangle.get(column, column)) > DEPENDENT * size) continue;
    const earlier = triangle.subMatrix(0, column - 1, 0, column - 1);
    const shares = inverse(earlier).mmul(triangle.subMatrix(0, column - 1, column, column));
    const matters = (other: number): boolean =>
      Math.abs(shares.get(other, 0)) * (sizes[other] as number) > 100 * DEPENDENT * size;
    return { column, on: Array.from({ length: column }, (_, other) => other).filter(matters) };
  }
  return undefined;
}

/** The straight line through points whose `x` are not all equal. */
export function fitLine(
  x: readonly number[],
  y: readonly number[],
): { intercept: number; slope: number; correlation: number } {
  const design = x.map((value) => [1, value]);
  const [intercept, slope] = solveLeastSquares(design, y) as [number, number];
  const correlation = y.every((value) => value === y[0]) ? 0 : slope * Math.sqrt(spread(x) / spread(y));
  return { intercept, slope, correlation: Math.max(-1, Math.min(1, correlation)) };
}
