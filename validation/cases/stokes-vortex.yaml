# A decaying vortex in an oscillating strain, so slow that advection is negligible, with its velocity given on every face.
# It solves the equations as discretised in space, with h = 1/8, so all of its error comes from the time step:
# the vortex decays at 3ν(2 − 2 cos h)/h², and a tangential value on a face is the mean of those on either side of it,
# which is cos(h/2) times its own.
version: 1
domain: { origin: [0.3, 0.5, 0.2], size: [1.5, 1.5, 1.5], cells: [12, 12, 12] }
fluid:
  kinematicViscosity: 0.5
  initialVelocity:
    - &u 1e-9 * (sin(x) * cos(y) * cos(z) * exp(-192 * (1 - cos(1/8)) * t) + x * sin(3*t))
    - &v 1e-9 * (cos(x) * sin(y) * cos(z) * exp(-192 * (1 - cos(1/8)) * t) - y * sin(3*t))
    - &w -2e-9 * cos(x) * cos(y) * sin(z) * exp(-192 * (1 - cos(1/8)) * t)
boundaries:
  x:
    type: inflow
    velocity:
      - *u
      - &v-face 1e-9 * (cos(1/16) * cos(x) * sin(y) * cos(z) * exp(-192 * (1 - cos(1/8)) * t) - y * sin(3*t))
      - &w-face -2e-9 * cos(1/16) * cos(x) * cos(y) * sin(z) * exp(-192 * (1 - cos(1/8)) * t)
  y:
    type: inflow
    velocity:
      - &u-face 1e-9 * (cos(1/16) * sin(x) * cos(y) * cos(z) * exp(-192 * (1 - cos(1/8)) * t) + x * sin(3*t))
      - *v
      - *w-face
  z: { type: inflow, velocity: [*u-face, *v-face, *w] }
time: { end: 0.4, viscosity: implicit }
output: { fields: false }
