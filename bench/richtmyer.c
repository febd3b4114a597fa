/*
 * Rotated Richtmyer for 2D Euler in f32, with 128-bit vectors: a yardstick for the wasm back end. It is fused row by
 * row, computes each flux once, and has no reductions. It solves bareWave() of workloads.ts.
 *
 * Usage: richtmyer STEPS. Prints the seconds that the steps took, and then the density along the first row.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define N 512
#define ROW (N + 8)
#define EACH(k) _Pragma("GCC unroll 4") for (int k = 0; k < 4; k++)
#define ALONG(i, count) for (int i = 0; i < (count); i += 4)
#define AT(row, k, i) (*(Vector *)&(row)[k][i])

typedef float Vector __attribute__((vector_size(16), aligned(4)));
typedef float Row[4][ROW];

static const float RATIO = 0.4f, GAMMA = 1.4f;
/* Cell (i, j) is at [j + 1][k][i + 1]. */
static Row states[2][N + 2];

/* The fluxes along an axis of the means of two rows, the second of them shifted. */
static inline __attribute__((always_inline)) void fluxes(int axis, Row a, Row b, int shift, int count, Row out) {
  ALONG(i, count) {
    Vector w[4];
    EACH(k) w[k] = 0.5f * (AT(a, k, i) + AT(b, k, i + shift));
    Vector volume = 1.0f / w[0], speed = w[1 + axis] * volume;
    Vector p = (GAMMA - 1) * (w[3] - 0.5f * (w[1] * w[1] + w[2] * w[2]) * volume);
    AT(out, 0, i) = w[1 + axis];
    AT(out, 1 + axis, i) = w[1 + axis] * speed + p;
    AT(out, 2 - axis, i) = w[2 - axis] * speed;
    AT(out, 3, i) = (w[3] + p) * speed;
  }
}

static inline Vector outflow(Row f, Row above, Row below, int k, int i) {
  return AT(f, k, i + 1) - AT(f, k, i) + AT(above, k, i) - AT(below, k, i);
}

static void step(Row *u, Row *next) {
  static Row f, g[2], corners[2], corner_g[2];
  EACH(k) {
    for (int j = 1; j <= N; j++) u[j][k][0] = u[j][k][N], u[j][k][N + 1] = u[j][k][1];
    for (int i = 0; i < N + 2; i++) u[0][k][i] = u[N][k][i], u[N + 1][k][i] = u[1][k][i];
  }
  fluxes(1, u[0], u[0], 1, N + 1, g[1]);
  for (int j = 0; j <= N; j++) {
    int now = j & 1, before = !now;
    fluxes(0, u[j], u[j + 1], 0, N + 2, f);
    fluxes(1, u[j + 1], u[j + 1], 1, N + 1, g[now]);
    ALONG(i, N + 1) EACH(k) {
      Vector sum = AT(u[j], k, i) + AT(u[j], k, i + 1) + AT(u[j + 1], k, i) + AT(u[j + 1], k, i + 1);
      AT(corners[now], k, i) = 0.25f * sum - 0.5f * RATIO * outflow(f, g[now], g[before], k, i);
    }
    fluxes(1, corners[now], corners[now], 1, N, corner_g[now]);
    if (j == 0) continue;
    fluxes(0, corners[before], corners[now], 0, N + 1, f);
    ALONG(i, N) EACH(k) {
      AT(next[j], k, i + 1) = AT(u[j], k, i + 1) - RATIO * outflow(f, corner_g[now], corner_g[before], k, i);
    }
  }
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  int steps = atoi(arguments[1]);
  for (int j = 0; j < N + 2; j++) {
    for (int i = 0; i < ROW; i++) {
      double x = (i - 0.5) / N, y = (j - 0.5) / N;
      double rho = 1 + 0.2 * sin(2 * M_PI * (x + y)), p = 1 + 0.01 * cos(2 * M_PI * x);
      double w[4] = {rho, 0.5 * rho, 0.3 * rho, p / 0.4 + 0.5 * rho * (0.5 * 0.5 + 0.3 * 0.3)};
      EACH(k) states[0][j][k][i] = states[1][j][k][i] = w[k];
    }
  }
  double began = seconds();
  for (int n = 0; n < steps; n++) step(states[n & 1], states[!(n & 1)]);
  printf("%.9f\n", seconds() - began);
  for (int i = 1; i <= N; i++) printf("%.9g\n", states[steps & 1][1][0][i]);
}
