title: A cylinder between sliding walls, with 16 cells per diameter
source: Yu and Shao (2007), table 2, spectral elements
case: cases/sliding-channel.yaml
runs:
  re5: { fluid.kinematicViscosity: 0.2, time.end: 10 }
  re20: { fluid.kinematicViscosity: 0.05 }
  re40: { fluid.kinematicViscosity: 0.025 }
checks:
  - quantity: drag coefficient, Re 5
    runs: [re5]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 9.754
    tolerance: { relative: 0.02 }
  - quantity: drag coefficient, Re 20
    runs: [re20]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 3.756
    tolerance: { relative: 0.02 }
  - quantity: drag coefficient, Re 40
    runs: [re40]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 2.682
    tolerance: { relative: 0.02 }
