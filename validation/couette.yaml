title: A neutral sphere in Couette flow at Re 0.5, with a gap of 4 diameters of 12 cells
source: Stokes flow, in which a free sphere turns with the undisturbed fluid
case: cases/couette.yaml
checks:
  - quantity: spin over shear rate
    measure: { series: particles.wy, take: last }
    reference: 0.5
    tolerance: { relative: 0.03 }
