# Two discs draft, kiss and tumble as they fall, in 2D (Uhlmann 2005)
#
# Centimetres, grams and seconds. Gravity points along x.
version: 1

domain:
  size: [6, 2]
  origin: [0, -1]
  cells: [768, 256] # 32 across a disc. The paper has 64.

fluid:
  kinematicViscosity: 0.01

gravity: [981, 0]

particles: # The small sideways offset starts the tumbling.
  - { diameter: 0.25, density: 1.5, position: [1, 0.001] }
  - { diameter: 0.25, density: 1.5, position: [1.5, -0.001] }

time:
  end: 0.35

output:
  series: { everySteps: 2 }
  fields: { every: 0.025 }
