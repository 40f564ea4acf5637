# Vortices shed from a cylinder in a channel at Re 100, in 2D (Schäfer and Turek 1996)
version: 1

domain: # Two entries make the case 2D.
  size: [2.2, 0.41]
  cells: [440, 82]

boundaries:
  x-: { type: inflow, velocity: ["4 * 1.5 * y * (0.41 - y) / 0.41^2", 0] } # A parabola with a mean of 1.
  x+: outflow

fluid:
  kinematicViscosity: 0.001
  initialVelocity: ["4 * 1.5 * y * (0.41 - y) / 0.41^2", 0]

particles:
  # The drag and lift are fx and fy in particles.csv. Multiply them by 20 for the coefficients.
  - { diameter: 0.1, position: [0.2, 0.2], motion: fixed }

time:
  end: 8

output:
  series: { everySteps: 2 }
  probes: [[0.4, 0.2]]
