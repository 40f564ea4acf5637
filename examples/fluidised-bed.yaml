# An upward stream fluidises a bed of 240 spheres
#
# The diameter, the fluid's density and gravity are 1. A lone sphere would settle at about 1.1.
version: 1

domain:
  size: [6, 6, 16]
  cells: [48, 48, 128]

boundaries:
  x: periodic
  y: periodic
  z-: { type: inflow, velocity: [0, 0, 0.27 * tanh(t)] } # Particles rest on an inflow as on a porous plate.
  z+: outflow # A particle that is carried out is removed, and listed in events.csv.

fluid:
  viscosity: 0.02

gravity: [0, 0, -1]

particles:
  - diameter: 1
    density: 2.5
    random: { count: 240, seed: 1, region: { max: [6, 6, 10] } }

time:
  end: 60

output:
  # The pressure is zero at the outflow, so fluid_fz on z- in walls.csv is the pressure drop times the area.
  series: { everySteps: 5 }
  profiles: { axis: z, every: 2 }
