/** The inverse of a symmetric, perhaps indefinite, matrix K that changes by one row and column or by rank one. */
export class SymmetricInverse {
  size = 0;
  /** The lower triangle, row by row. */
  private packed = new Float64Array(2048);

  /** out = K^-1 v. */
  multiply(v: Float64Array, out: Float64Array): void {
    const { packed, size } = this;
    for (let i = 0, row = 0; i < size; row += ++i) {
      const vi = v[i];
      let total = packed[row + i] * vi;
      for (let j = 0; j < i; j++) {
        const entry = packed[(row + j) | 0];
        total += entry * v[j];
        out[j] += entry * vi;
      }
      out[i] = total;
    }
  }

  column(slot: number, out: Float64Array): void {
    for (let i = 0; i < this.size; i++) out[i] = this.packed[place(i, slot)];
  }

  /** K^-1 += factor u u'. */
  addOuter(u: Float64Array, factor: number): void {
    const { packed, size } = this;
    for (let i = 0, row = 0; i < size; row += ++i) {
      const scaled = factor * u[i];
      for (let j = 0; j <= i; j++) packed[(row + j) | 0] += scaled * u[j];
    }
  }

  /** K gains a last column h with diagonal d, given u = K^-1 h and the pivot d - h'u. */
  append(u: Float64Array, pivot: number): void {
    const row = place(this.size, 0);
    if (row + this.size >= this.packed.length) {
      const old = this.packed;
      (this.packed = new Float64Array(2 * old.length)).set(old);
    }
    this.addOuter(u, 1 / pivot);
    for (let j = 0; j < this.size; j++) this.packed[row + j] = -u[j] / pivot;
    this.packed[row + this.size++] = 1 / pivot;
  }

  /** K loses a row and column, given that column u of K^-1. The last takes its slot. */
  delete(slot: number, u: Float64Array): void {
    this.addOuter(u, -1 / u[slot]);
    const last = --this.size;
    for (let i = 0; i < last; i++) this.packed[place(i, slot)] = this.packed[place(last, i === slot ? last : i)];
  }
}

function place(i: number, j: number): number {
  return i >= j ? ((i * (i + 1)) >> 1) + j : ((j * (j + 1)) >> 1) + i;
}
