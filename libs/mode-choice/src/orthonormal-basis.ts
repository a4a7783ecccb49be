import { dot } from '@modeshare/numerics';

/** A column adds nothing to a basis if less than this share of its length is new. */
const COLLINEAR = 1e-7;

export function addMultiple(to: Float64Array, multiple: number, of: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] += multiple * of[i];
}

/** What least squares on an orthonormal basis leaves of a column. */
export function residualOn(basis: Float64Array[], column: Float64Array): Float64Array {
  const rest = column.slice();
  for (const unit of basis) addMultiple(rest, -dot(unit, rest), unit);
  return rest;
}

export function fittedOn(basis: Float64Array[], column: Float64Array): Float64Array {
  return residualOn(basis, column).map((rest, i) => column[i] - rest);
}

/** An orthonormal basis of what the columns add to another, by modified Gram–Schmidt. */
export function basisOf(columns: Float64Array[], beyond: Float64Array[] = []): Float64Array[] {
  const basis = [...beyond];
  for (const column of columns) {
    const rest = residualOn(basis, column);
    const length = Math.sqrt(dot(rest, rest));
    if (length > COLLINEAR * Math.sqrt(dot(column, column))) basis.push(rest.map((value) => value / length));
  }
  return basis.slice(beyond.length);
}
