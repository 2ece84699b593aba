import type { Combination } from './combination.js';
import { Elimination } from './elimination.js';

const ABSENT = -1;

/**
 * Factors a Hessian while it is being summed (Irons's frontal method). Only the variables that have appeared and
 * are not yet removed are held, so a model that is summed year by year never forms its whole matrix.
 * Remove a variable once, after the last term that has it.
 */
export class Front {
  readonly elimination: Elimination;
  /** The least curvature that a variable had when it was eliminated. Above 0, the Hessian is positive definite. */
  leastPivot = Infinity;
  /** The lower triangle over the held variables, with row i starting at i (i + 1)/2. */
  private matrix = new Float64Array(4096);
  private size = 0;
  private readonly placeOf: Int32Array;
  private readonly held: Int32Array;
  private readonly places: Int32Array;
  private readonly row: Float64Array;
  private readonly multipliers: Float64Array;

  constructor(variableCount: number) {
    this.elimination = new Elimination(variableCount);
    this.placeOf = new Int32Array(variableCount).fill(ABSENT);
    this.held = new Int32Array(variableCount);
    this.places = new Int32Array(2 * variableCount);
    this.row = new Float64Array(variableCount);
    this.multipliers = new Float64Array(variableCount);
  }

  clear(): void {
    this.elimination.clear();
    this.placeOf.fill(ABSENT);
    this.size = 0;
    this.leastPivot = Infinity;
  }

  /** H += weight c c'. */
  addSquare(weight: number, combination: Combination): void {
    const { coefficients, length } = combination;
    const places = this.admitAll(combination);
    const { matrix } = this;
    for (let i = 0; i < length; i++) {
      const [place, scaled] = [places[i], weight * coefficients[i]];
      const start = rowStart(place);
      for (let j = 0; j < i; j++) {
        const other = places[j];
        if (other < place) matrix[start + other] += scaled * coefficients[j];
        else matrix[rowStart(other) + place] += (other === place ? 2 : 1) * scaled * coefficients[j];
      }
      matrix[start + place] += scaled * coefficients[i];
    }
  }

  /** Removes a variable that equals a combination of others. */
  substitute(variable: number, combination: Combination): void {
    const { variables, coefficients, length } = combination;
    this.admitAll(combination);
    const diagonal = this.takeRow(variable);
    const { matrix, row, size, placeOf } = this;
    // H += c u' + u c', where u = row + diagonal c/2.
    for (let i = 0; i < length; i++) row[placeOf[variables[i]]] += (diagonal * coefficients[i]) / 2;
    for (let i = 0; i < length; i++) {
      const place = placeOf[variables[i]];
      const coefficient = coefficients[i];
      const start = rowStart(place);
      for (let j = 0; j <= place; j++) matrix[start + j] += coefficient * row[j];
      for (let j = place, at = start + place; j < size; at += ++j) matrix[at] += coefficient * row[j];
    }
    this.elimination.push(variable, 0, variables, coefficients, length);
  }

  /** Removes a free variable by minimising over it, with `damping` added to its curvature. Infinity holds it still. */
  eliminate(variable: number, damping: number): void {
    const pivot = this.takeRow(variable) + damping;
    const { matrix, row, size, multipliers } = this;
    this.leastPivot = Math.min(this.leastPivot, pivot);
    for (let i = 0, at = 0; i < size; at += ++i) {
      const multiplier = (multipliers[i] = -row[i] / pivot);
      if (multiplier !== 0) for (let j = 0; j <= i; j++) matrix[at + j] += multiplier * row[j];
    }
    this.elimination.push(variable, 1 / Math.sqrt(pivot), this.held, multipliers, size);
  }

  private admitAll({ variables, length }: Combination): Int32Array {
    for (let i = 0; i < length; i++) this.places[i] = this.admit(variables[i]);
    return this.places;
  }

  private admit(variable: number): number {
    const place = this.placeOf[variable];
    return place === ABSENT ? this.append(variable) : place;
  }

  private append(variable: number): number {
    const place = this.size++;
    const end = rowStart(this.size);
    if (end > this.matrix.length) {
      const larger = new Float64Array(2 * end);
      larger.set(this.matrix);
      this.matrix = larger;
    }
    this.matrix.fill(0, rowStart(place), end);
    this.held[place] = variable;
    return (this.placeOf[variable] = place);
  }

  /** Moves a variable's row into `row`, gives its place to the last variable, and returns its diagonal. */
  private takeRow(variable: number): number {
    const place = this.admit(variable);
    const { matrix, row, held } = this;
    const last = --this.size;
    const [start, lastStart] = [rowStart(place), rowStart(last)];
    const diagonal = matrix[start + place];
    for (let j = 0; j < place; j++) {
      row[j] = matrix[start + j];
      matrix[start + j] = matrix[lastStart + j];
    }
    for (let j = place + 1, at = rowStart(j) + place; j < last; at += ++j) {
      row[j] = matrix[at];
      matrix[at] = matrix[lastStart + j];
    }
    row[place] = matrix[lastStart + place];
    matrix[start + place] = matrix[lastStart + last];
    held[place] = held[last];
    this.placeOf[held[place]] = place;
    this.placeOf[variable] = ABSENT;
    return diagonal;
  }
}

function rowStart(row: number): number {
  return (row * (row + 1)) >> 1;
}
