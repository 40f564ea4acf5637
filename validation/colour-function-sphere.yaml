title: The drag of a fixed sphere with colour-function, on the paper's 70 × 70 × 104 cells
source: the correlation 24/Re + 6/(1 + √Re) + 0.4 that Xiao (1999) compares with
case: cases/sphere-in-stream.yaml
set: { coupling.method: colour-function }
runs:
  re10: {}
  re50: { fluid.kinematicViscosity: 0.02, time.end: 14 }
checks:
  - quantity: drag coefficient, Re 10
    runs: [re10]
    measure: &drag { series: particles.fz, take: last, scale: 2.546479 } # 8/π
    reference: 4.242
    tolerance: { relative: 0.1 }
  - quantity: drag coefficient, Re 50
    runs: [re50]
    measure: *drag
    reference: 1.623
    tolerance: { relative: 0.1 }
