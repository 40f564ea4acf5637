title: Flow through a cubic array of fixed spheres, on 32³ cells
source: Zhang and Prosperetti (2005), table 5, finest grid
case: ../examples/sphere-array.yaml
runs:
  p5: { fluid.bodyForce: [0, 0, 5] }
  p10: { fluid.bodyForce: [0, 0, 10] }
  p20: { fluid.bodyForce: [0, 0, 20] }
  p5-short-step: { fluid.bodyForce: [0, 0, 5], time.cfl: 0.08 }
  p10-short-step: { fluid.bodyForce: [0, 0, 10], time.cfl: 0.08 }
  p20-short-step: { fluid.bodyForce: [0, 0, 20], time.cfl: 0.08 }
checks:
  - quantity: Re at P* = 5
    runs: [p5]
    measure: &reynolds { series: flow.mean_w, take: last, scale: 2.140067 } # 2a/ν over the fluid fraction, 1 − π/48
    reference: 12.281
    tolerance: { relative: 0.01 }
  - quantity: Re at P* = 10
    runs: [p10]
    measure: *reynolds
    reference: 23.704
    tolerance: { relative: 0.01 }
  - quantity: Re at P* = 20
    runs: [p20]
    measure: *reynolds
    reference: 45.292
    tolerance: { relative: 0.01 }
  - quantity: Re with a tenth of the step, over Re, at P* = 5
    runs: [p5, p5-short-step]
    measure: *reynolds
    combine: ratio
    reference: 1
    tolerance: { relative: 0.005 }
  - quantity: Re with a tenth of the step, over Re, at P* = 10
    runs: [p10, p10-short-step]
    measure: *reynolds
    combine: ratio
    reference: 1
    tolerance: { relative: 0.005 }
  - quantity: Re with a tenth of the step, over Re, at P* = 20
    runs: [p20, p20-short-step]
    measure: *reynolds
    combine: ratio
    reference: 1
    tolerance: { relative: 0.005 }
