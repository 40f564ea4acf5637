title: A dilute cubic array with smoothed-profile, at the paper's width and step, with cells of that width
source: Hasimoto's drag law, in the set-up of Luo, Maxey and Karniadakis (2009)
case: cases/dilute-array.yaml
set: { coupling: { method: smoothed-profile, width: 1 } }
checks:
  - quantity: force at the mean velocity 0.04328
    measure: { series: particles.fx, take: last }
    reference: 1.016064
    tolerance: { relative: 0.03 }
