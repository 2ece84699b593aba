/* MUSCL growth with the van Leer limiter and Heun's method: the baseline for growth-kernel.js.
   Reads cells, substeps, months, repeats, inflow, the Courant number at each face and the numbers in each cell.
   Prints the seconds of its fastest repeat, then the numbers at the end. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static inline double half_slope(double below, double above) {
  const double product = below * above;
  return product > 0 ? product / (below + above) : 0;
}

/* An Euler step from `source`. The second stage averages it with what `target` holds. */
static inline __attribute__((always_inline)) void sweep(const double *restrict source, double *restrict target,
                                                        const double *restrict courant, int cells,
                                                        double flux_in, int is_second) {
  double here = source[0], next = source[1], below = next - here, half = 0;
  int cell = 0;
  for (; cell < cells - 2; cell++) {
    const double after = source[cell + 2], above = after - next, next_half = half_slope(below, above);
    const double weight = courant[cell + 1];
    const double flux_out = weight * (weight >= 0 ? here + half : next - next_half);
    const double stepped = here - flux_out + flux_in;
    target[cell] = is_second ? 0.5 * (target[cell] + stepped) : stepped;
    here = next, next = after, below = above, half = next_half, flux_in = flux_out;
  }
  const double weight = courant[cell + 1], flux_out = weight * (weight >= 0 ? here + half : next);
  const double stepped = here - flux_out + flux_in, top = next + flux_out;
  target[cell] = is_second ? 0.5 * (target[cell] + stepped) : stepped;
  target[cell + 1] = is_second ? 0.5 * (target[cell + 1] + top) : top;
}

static void grow(double *numbers, double *stage, const double *courant, int cells, int substeps, double inflow) {
  const double entering = inflow / substeps;
  for (int substep = 0; substep < substeps; substep++) {
    sweep(numbers, stage, courant, cells, entering, 0);
    sweep(stage, numbers, courant, cells, entering, 1);
  }
}

static double *read_values(int count) {
  double *values = malloc(count * sizeof *values);
  for (int i = 0; i < count; i++)
    if (!values || scanf("%lf", &values[i]) != 1) exit(1);
  return values;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(void) {
  int cells, substeps, months, repeats;
  double inflow, best = 1e9;
  if (scanf("%d %d %d %d %lf", &cells, &substeps, &months, &repeats, &inflow) != 5 || cells < 2) return 1;
  const double *courant = read_values(cells + 1), *start = read_values(cells);
  double numbers[cells], stage[cells];
  for (int repeat = 0; repeat < repeats; repeat++) {
    memcpy(numbers, start, sizeof numbers);
    const double began = now();
    for (int month = 0; month < months; month++) grow(numbers, stage, courant, cells, substeps, inflow);
    const double seconds = now() - began;
    if (seconds < best) best = seconds;
  }
  printf("%.17g\n", best);
  for (int cell = 0; cell < cells; cell++) printf("%.17g\n", numbers[cell]);
  return 0;
}
