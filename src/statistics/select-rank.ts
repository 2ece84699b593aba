/**
 * Quickselect: reorders values[first..last] so that values[index] is what sorting would put there, with
 * nothing larger before it and nothing smaller after it.
 */
export function selectRank(values: Float64Array, index: number, first: number, last: number): void {
  while (first < last) {
    const pivot = middleOfThree(values[first], values[index], values[last]);
    const below = moveToFront(values, first, last, pivot);
    if (index < below) {
      last = below - 1;
    } else if (below > first) {
      first = below;
    } else {
      // The pivot is the least value. Step past all its ties, or the range would not shrink.
      for (let i = first; i <= last; i++) {
        if (values[i] > pivot) continue;
        values[i] = values[first];
        values[first++] = pivot;
      }
      if (index < first) return;
    }
  }
}

function middleOfThree(a: number, b: number, c: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

/** Puts the values below the pivot first and returns where they end. It never branches on a comparison. */
function moveToFront(values: Float64Array, first: number, last: number, pivot: number): number {
  let end = first;
  for (let i = first; i <= last; i++) {
    const value = values[i];
    values[i] = values[end];
    values[end] = value;
    end += +(value < pivot);
  }
  return end;
}
