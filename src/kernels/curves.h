// The built-in phi, each with its slope. A two-sided psi appears as (1 + psi) / 2.
#ifndef TUKEYFY_KERNELS_CURVES_H
#define TUKEYFY_KERNELS_CURVES_H

#include "kernels/math.h"
#include "kernels/phi.h"

typedef struct {
  Doubles value, slope;
} Curve;

KERNEL Curve curve_mix(double constant, double a, Curve first, double b, Curve second) {
  return (Curve){constant + a * first.value + b * second.value, a * first.slope + b * second.slope};
}

KERNEL Curve curve_product(Curve a, Curve b) {
  return (Curve){a.value * b.value, a.slope * b.value + a.value * b.slope};
}

// 1 for t >= 0. Blurred, its slope is the bump (1 - z^2)^2 of the tuned search.
KERNEL Curve phi_step(Doubles t, Smoothing s) {
  if (s.blur == 0)
    return (Curve){doubles_choose((DoubleMask)(t >= 0), doubles_all(1), doubles_all(0)), {0}};
  const Doubles z = doubles_clamp(t * (1 / s.blur) - s.lean, -1, 1), square = z * z;
  return (Curve){0.5 + z * (15 - square * (10 - 3 * square)) / 16,
                 (1 - square) * (1 - square) * (15.0 / 16 / s.blur)};
}

// max(t, 0). Blurred, a parabola rounds its corner.
KERNEL Curve ramp(Doubles t, Smoothing s) {
  if (s.blur == 0) return (Curve){doubles_clamp(t, 0, INFINITY), phi_step(t, s).value};
  const Doubles slope = doubles_clamp(t * (0.5 / s.blur) + 0.5, 0, 1);
  return (Curve){s.blur * slope * slope + doubles_clamp(t - s.blur, 0, INFINITY), slope};
}

KERNEL Curve phi_rectified_slab(Doubles t, Smoothing s) {
  const Curve inside = phi_step(1 - t, s);
  return curve_product(phi_step(t, s), (Curve){inside.value, -inside.slope});
}

// 1/2 outside [-1, 1], 0 on [-1, 0) and 1 on [0, 1].
KERNEL Curve phi_slab(Doubles t, Smoothing s) {
  const Smoothing falling = {s.zoom, s.blur, -s.lean};
  const Curve rise = curve_mix(0, 1, phi_step(t, s), 1, phi_rectified_slab(t, s));
  return curve_mix(0.5, 0.5, rise, -0.5, phi_step(t + 1, falling));
}

KERNEL Curve phi_rectified_huber(Doubles t, Smoothing s) {
  t = doubles_clamp(t, -1 - s.blur, 2 + s.blur);
  return curve_mix(0, 1, ramp(t, s), -1, ramp(t - 1, s));
}

KERNEL Curve phi_huber(Doubles t, Smoothing s) {
  const Curve half = phi_rectified_huber((1 + t) / 2, s);
  return (Curve){half.value, half.slope / 2};
}

// (1 - t^2)^2 on [-1, 1], scaled so that t times it peaks at 1.
KERNEL Curve bisquare_weight(Doubles t) {
  const double scale = 3.4938562148434213; // 25 sqrt(5) / 16
  t = doubles_clamp(t, -1, 1);
  return (Curve){scale * (1 - t * t) * (1 - t * t), -4 * scale * t * (1 - t * t)};
}

KERNEL Curve phi_bisquare(Doubles t, Smoothing s) {
  (void)s;
  const Curve psi = curve_product((Curve){t, doubles_all(1)}, bisquare_weight(t));
  return (Curve){0.5 + psi.value / 2, psi.slope / 2};
}

KERNEL Curve phi_rectified_bisquare(Doubles t, Smoothing s) {
  return curve_product(ramp(t, s), bisquare_weight(t));
}

KERNEL Curve phi_normal(Doubles t, Smoothing s) {
  (void)s;
  const Doubles size = doubles_clamp(doubles_abs(t), 0, 40);
  const Doubles density = INVERSE_ROOT_2_PI * doubles_exp(-size * size / 2);
  const Doubles tail = density * mills_ratio(size);
  return (Curve){doubles_choose((DoubleMask)(t > 0), 1 - tail, tail), density};
}

KERNEL Curve phi_logistic(Doubles t, Smoothing s) {
  (void)s;
  const Doubles odds = doubles_exp(-doubles_abs(t)), larger = 1 / (1 + odds);
  return (Curve){doubles_choose((DoubleMask)(t > 0), larger, odds * larger),
                 odds * larger * larger};
}

KERNEL Curve phi_tanh(Doubles t, Smoothing s) {
  const Curve logistic = phi_logistic(2 * t, s);
  return (Curve){logistic.value, 2 * logistic.slope};
}

KERNEL Curve phi_arctan(Doubles t, Smoothing s) {
  (void)s;
  return (Curve){0.5 + INVERSE_PI * doubles_atan(t), INVERSE_PI / (1 + t * t)};
}

KERNEL Curve phi_hinge(Doubles t, Smoothing s) {
  return ramp(1 + t, s);
}

KERNEL Curve phi_deviance(Doubles t, Smoothing s) {
  return (Curve){doubles_clamp(t, 0, INFINITY) + doubles_log1p(doubles_exp(-doubles_abs(t))),
                 phi_logistic(t, s).value};
}

KERNEL Curve phi_savage(Doubles t, Smoothing s) {
  const Curve root = phi_tanh(t, s);
  return curve_product(root, root);
}

#define PHI_CASE(constant, name, shape)                                                            \
  case constant: return phi_##name(t, smoothing);

KERNEL INLINED Curve phi_curve(PhiKind kind, Doubles t, Smoothing smoothing) {
  switch (kind) {
    PHI_KINDS(PHI_CASE)
    default: return (Curve){{0}, {0}};
  }
}

KERNEL void phi_apply(const Phi *phi, Smoothing smoothing, const double *margins, size_t count,
                      double *values, double *slopes) {
  const PhiKind kind = phi->kind;
  const double unit = phi->unit / smoothing.zoom, largest = 1e305;
  for (size_t i = 0; i < count; i += DOUBLES) {
    const Doubles t = doubles_load_some(margins + i, count - i) / unit;
    const Curve curve = phi_curve(kind, doubles_clamp(t, -largest, largest), smoothing);
    doubles_store_some(values + i, count - i, curve.value);
    doubles_store_some(slopes + i, count - i, curve.slope * (1 / unit));
  }
}

#endif
