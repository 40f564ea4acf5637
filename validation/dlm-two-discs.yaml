title: Two discs draft, kiss and tumble with dlm, and the paper's 48 cells per diameter
source: Glowinski, Pan, Hesla and Joseph (1999)
case: ../examples/two-discs.yaml
set:
  {
    coupling.method: dlm,
    contact.model: repulsion,
    contact.range: 0.0078125,
    domain.cells: [1152, 384],
    time.end: 0.25,
    output.fields: last,
  }
checks:
  - quantity: peak Reynolds number
    measure: { series: particles.vx, take: peak, scale: 25 } # D/ν, for the disc that starts behind
    reference: 450
    tolerance: { relative: 0.1 }
