# A Taylor-Green vortex that drifts with a uniform stream as it decays: an exact solution at all times.
version: 1
domain: { origin: [0.3, 0.5], size: [2, 2], cells: [16, 16] }
fluid:
  kinematicViscosity: 0.1
  initialVelocity:
    &exact [
      "0.7 + sin(x - 0.7*t) * cos(y - 0.4*t) * exp(-0.2*t)",
      "0.4 - cos(x - 0.7*t) * sin(y - 0.4*t) * exp(-0.2*t)",
    ]
boundaries:
  x: { type: inflow, velocity: *exact }
  y: { type: inflow, velocity: *exact }
time: { end: 1 }
output: { fields: false }
