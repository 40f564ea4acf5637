# A nylon sphere settles in a tank of silicone oil (ten Cate et al. 2002, case E4)
#
# Any consistent units will do. These are SI.
version: 1

domain:
  size: [0.1, 0.1, 0.16]
  cells: [80, 80, 128] # Cells are cubes. This gives 12 across the sphere.

# Faces that are not named under `boundaries` are walls, so the tank is closed.

fluid:
  density: 960
  viscosity: 0.058 # Dynamic. Or give kinematicViscosity.

gravity: [0, 0, -9.81]

particles:
  - diameter: 0.015
    density: 1120
    position: [0.05, 0.05, 0.1275]

time:
  end: 1.15 # Shortly before the sphere lands. The step adapts by itself.

output:
  series: { everySteps: 2 } # particles.csv and flow.csv
  fields: last # For a film in ParaView: { every: 0.05 }
