# The Taylor-Green vortex breaks down into turbulence at Re 1600, with no particles
version: 1

domain:
  size: [2 * pi, 2 * pi, 2 * pi]
  cells: [128, 128, 128]

boundaries: { x: periodic, y: periodic, z: periodic }

fluid:
  kinematicViscosity: 0.000625
  initialVelocity: [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0] # Formulas of x, y, z and t.

time:
  end: 10 # kinetic_energy in flow.csv falls fastest near t = 9.
