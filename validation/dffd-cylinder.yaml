title: A cylinder between sliding walls with dffd, and 16 cells per diameter
source: Yu and Shao (2007), table 2, spectral elements
case: cases/sliding-channel.yaml
set: { coupling.method: dffd }
runs:
  re0.5: { fluid.kinematicViscosity: 2, time.end: 3 }
  re1: { fluid.kinematicViscosity: 1, time.end: 5 }
  re5: { fluid.kinematicViscosity: 0.2, time.end: 10 }
  re10: { fluid.kinematicViscosity: 0.1, time.end: 20 }
  re20: { fluid.kinematicViscosity: 0.05 }
  re40: { fluid.kinematicViscosity: 0.025 }
checks:
  - quantity: drag coefficient, Re 0.5
    runs: [re0.5]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 87.95
    tolerance: { relative: 0.015 }
  - quantity: drag coefficient, Re 1
    runs: [re1]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 44.16
    tolerance: { relative: 0.015 }
  - quantity: drag coefficient, Re 5
    runs: [re5]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 9.754
    tolerance: { relative: 0.015 }
  - quantity: drag coefficient, Re 10
    runs: [re10]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 5.749
    tolerance: { relative: 0.015 }
  - quantity: drag coefficient, Re 20
    runs: [re20]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 3.756
    tolerance: { relative: 0.015 }
  - quantity: drag coefficient, Re 40
    runs: [re40]
    measure: { series: particles.fx, take: last, scale: 2 }
    reference: 2.682
    tolerance: { relative: 0.015 }
