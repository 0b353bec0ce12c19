#include "model/polished.h"

#include <string.h>

#include "base/rounding.h"
#include "base/split.h"
#include "base/vector.h"

typedef struct {
  Objective base;
  Frame frame;
  const Kernels *kernels;
  Split split;
  size_t width;
  double *mixed, *pulled; // dim x r: U after the cone, and the gradient with respect to that
  double *lifted;         // width x r: V
  double *pushed;         // width: C V
  double *margins;        // n x r
  double *results;        // n x r x 2: phi's values, then the weights of the gradient
  double *sums;           // parts x width x r: the gradient with respect to V
  double norm;
} Polished;

static void lift(Polished *self, const double *direction) {
  const Frame *frame = &self->frame;
  const size_t dim = self->base.dim, r = self->base.r, width = self->width;
  for (size_t s = 0; s < r; s++) {
    double *u = self->mixed + s * dim, *v = self->lifted + s * width;
    if (frame->cone != NULL) {
      matrix_times(self->kernels, direction, dim, dim, r, frame->cone + s * r, u);
    } else {
      memcpy(u, direction + s * dim, dim * sizeof(double));
    }
    if (frame->outer_sign != 0) {
      for (size_t k = 0; k < width; k++) v[k] = frame->outer_sign * u[k % dim] * u[k / dim];
    } else if (frame->basis != NULL) {
      matrix_times(self->kernels, frame->basis, width, width, dim, u, v);
    } else {
      memcpy(v, u, width * sizeof(double));
    }
  }
}

// The chain rule through lift().
static void pull_back(Polished *self, double *gradient) {
  const Frame *frame = &self->frame;
  const size_t dim = self->base.dim, r = self->base.r, width = self->width;
  double *pulled = memset(frame->cone ? self->pulled : gradient, 0, dim * r * sizeof(double));
  for (size_t s = 0; s < r; s++) {
    const double *sum = self->sums + s * width;
    if (frame->outer_sign != 0) {
      self->kernels->rows_cross(sum, dim, dim, dim, self->mixed, pulled);
      vector_scale(pulled, 2 * frame->outer_sign, dim);
    } else if (frame->basis != NULL) {
      self->kernels->rows_cross(frame->basis, width, width, dim, sum, pulled + s * dim);
    } else {
      memcpy(pulled + s * dim, sum, dim * sizeof(double));
    }
  }
  if (frame->cone == NULL) return;
  memset(gradient, 0, dim * r * sizeof(double));
  for (size_t s = 0; s < r; s++) {
    for (size_t k = 0; k < r; k++) {
      vector_add_scaled(gradient + k * dim, frame->cone[s * r + k], pulled + s * dim, dim);
    }
  }
}

static void multiply(double *restrict target, const double *restrict factors, size_t length) {
  SIMD_LOOP
  for (size_t i = 0; i < length; i++) target[i] *= factors[i];
}

static void margins_block(void *context, size_t part, size_t first, size_t rows) {
  (void)part;
  const Polished *self = context;
  const Influences *in = &self->frame.influences;
  for (size_t s = 0; s < self->base.r; s++) {
    const double *v = self->lifted + s * self->width;
    const double shift = in->shift ? vector_dot(in->shift, v, self->width) : 0;
    double *margins = self->margins + s * in->n + first, product[BLOCK_ROWS];
    for (size_t i = 0; i < rows; i++) margins[i] = -shift;
    for (size_t l = 0; l < in->m; l++) {
      matrix_times(self->kernels, in->x + first, in->n, rows, in->p, v + l * in->p, product);
      if (in->residual != NULL) multiply(product, in->residual + l * in->n + first, rows);
      vector_add_scaled(margins, 1, product, rows);
    }
    if (self->frame.row_weight != NULL) multiply(margins, self->frame.row_weight + first, rows);
  }
}

static void gradient_block(void *context, size_t part, size_t first, size_t rows) {
  const Polished *self = context;
  const Influences *in = &self->frame.influences;
  const size_t r = self->base.r;
  for (size_t s = 0; s < r; s++) {
    double *weights = self->results + (r + s) * in->n + first, product[BLOCK_ROWS];
    double *sum = self->sums + (part * r + s) * self->width;
    if (self->frame.row_weight != NULL) multiply(weights, self->frame.row_weight + first, rows);
    for (size_t l = 0; l < in->m; l++) {
      memcpy(product, weights, rows * sizeof(double));
      if (in->residual != NULL) multiply(product, in->residual + l * in->n + first, rows);
      self->kernels->rows_cross(in->x + first, in->n, rows, in->p, product, sum + l * in->p);
    }
    if (in->shift != NULL)
      vector_add_scaled(sum, -vector_sum(weights, rows), in->shift, self->width);
  }
}

static void normalise_margins(Polished *self) {
  const size_t n = self->frame.influences.n, width = self->width;
  if (self->frame.metric == NULL) {
    self->norm = vector_normalise(self->margins, n) / sqrt((double)n);
    vector_scale(self->margins, sqrt((double)n), n);
    return;
  }
  matrix_times(self->kernels, self->frame.metric, width, width, width, self->lifted, self->pushed);
  self->norm = sqrt(fmax(vector_dot(self->lifted, self->pushed, width), 0));
  vector_scale(self->margins, self->norm > 0 ? 1 / self->norm : 0, n);
}

static void find_gradient(Task *task, Polished *self, double *gradient) {
  const size_t n = self->frame.influences.n, size = self->width * self->base.r;
  double *weights = self->results + self->base.r * n;
  const bool normalised = self->frame.normalise && self->norm > 0;
  // The norm moves with V too, which takes the radial part out of the gradient.
  const double radial = normalised ? vector_dot(weights, self->margins, n) : 0;
  if (normalised && self->frame.metric == NULL) {
    vector_add_scaled(weights, -radial / (double)n, self->margins, n);
  }
  memset(self->sums, 0, self->split.parts * size * sizeof(double));
  split_run(task, self->split, gradient_block, self);
  for (size_t part = 1; part < self->split.parts; part++) {
    vector_add_scaled(self->sums, 1, self->sums + part * size, size);
  }
  if (normalised && self->frame.metric != NULL) {
    vector_add_scaled(self->sums, -radial / self->norm, self->pushed, size);
  }
  if (normalised) vector_scale(self->sums, 1 / self->norm, size);
  pull_back(self, gradient);
}

static double total(Task *task, Polished *self, Smoothing smoothing) {
  const size_t n = self->frame.influences.n;
  phi_evaluate(task, &self->base.phi, smoothing, self->margins, n * self->base.r, self->results);
  return phi_sum_of_products(self->results, n, self->base.r);
}

static double evaluate(Task *task, Objective *objective, const double *direction,
                       Smoothing smoothing, double *gradient) {
  Polished *self = (Polished *)objective;
  lift(self, direction);
  split_run(task, self->split, margins_block, self);
  if (self->frame.normalise) normalise_margins(self);
  const double value = total(task, self, smoothing);
  if (gradient != NULL) find_gradient(task, self, gradient);
  return value;
}

static double spread(const Objective *objective) {
  const Polished *self = (const Polished *)objective;
  return vector_typical_size(self->margins, self->frame.influences.n * objective->r);
}

static double true_value(Task *task, Objective *objective, bool cautious) {
  Smoothing smoothing = SMOOTHING_NONE;
  if (cautious && objective->phi.shape == SHAPE_JUMP) {
    smoothing.blur = ROUNDING_OF_FLOAT_MARGIN * objective_detail(objective);
    smoothing.lean = -1;
  }
  return total(task, (Polished *)objective, smoothing);
}

Objective *polished_objective(Task *task, const Frame *frame, size_t dim, size_t r, Phi phi) {
  const size_t n = frame->influences.n, width = influences_width(&frame->influences);
  const Split split = split_rows(n, 2 * width * r, SPLIT_MOST_PARTS);
  Polished *self = NEW(task, Polished, 1, 1);
  *self = (Polished){.base = {.dim = dim,
                              .r = r,
                              .phi = phi,
                              .cost = 2 * n * r * (width + 32),
                              .evaluate = evaluate,
                              .true_value = true_value,
                              .spread = spread},
                     .frame = *frame,
                     .kernels = task->kernels,
                     .split = split,
                     .width = width,
                     .mixed = NEW(task, double, dim, r),
                     .pulled = NEW(task, double, dim, r),
                     .lifted = NEW(task, double, width, r),
                     .pushed = NEW(task, double, width, 1),
                     .margins = NEW(task, double, n, r),
                     .results = NEW(task, double, n, 2 * r),
                     .sums = NEW(task, double, split.parts *r, width)};
  return &self->base;
}
