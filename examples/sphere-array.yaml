# A pressure gradient drives fluid through a cubic array of fixed spheres (Zhang and Prosperetti 2005)
#
# The radius, density and viscosity are 1, so the body force is the paper's P*.
version: 1

domain:
  size: [4, 4, 4]
  cells: [32, 32, 32]

boundaries: { x: periodic, y: periodic, z: periodic }

fluid:
  viscosity: 1
  bodyForce: [0, 0, 10]
  # Or hold the flow rate, and read the force on the sphere:
  # meanVelocity: [null, null, 11]

particles:
  - { diameter: 2, position: [2, 2, 2], motion: fixed }

time:
  end: 12

output:
  series: { every: 0.5 } # mean_w in flow.csv is the superficial velocity.
