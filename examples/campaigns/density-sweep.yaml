# How much stiffness does each g/cm³ buy? Run it, and open runs/density-sweep/overview.html:
#
#   hsmix campaign run examples/campaigns/density-sweep.yaml
#   hsmix campaign collect examples/campaigns/density-sweep.yaml
base: stiff-panel.yaml

jobs:
  aluminium: # a metal matrix, with a filler that the search chooses
    set:
      phases:
        - { name: matrix, material: aluminium, fraction: [0.4, 0.95] }
        - { name: filler }
  epoxy: # the same in a polymer
    set:
      phases:
        - { name: matrix, material: epoxy, fraction: [0.4, 0.95] }
        - { name: filler }

grid: # every job at every limit
  targets.density.max: [1.6, 1.8, 2.0, 2.2, 2.4, 2.6, 2.8, 3.0, 3.2]
