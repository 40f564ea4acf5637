title: A disc settles in a channel with dffd, at νΔt/h² = 2.56 and 16 cells per diameter
source: Faxén's wall correction, in the set-up of Yu and Shao (2007)
case: cases/creeping-disc.yaml
set: { coupling.method: dffd }
checks:
  - quantity: terminal speed
    measure: { series: particles.vy, from: 0.25, take: mean, scale: -1 }
    reference: 1
    tolerance: { relative: 0.02 }
