# A potting compound that spreads heat and insulates electrically.
targets:
  thermal_conductivity: { min: 1.2 W/(m·K) }
  electrical_conductivity: { max: 1e-10 S/m }
  youngs_modulus: { max: 18 GPa } # soft enough not to crack the parts that it holds
phases:
  - name: resin
    material: epoxy
  - name: filler
    bounds:
      electrical_conductivity: { max: 1e-10 } # so that it insulates even where grains touch
      thermal_conductivity: { max: 300 } # not diamond
      youngs_modulus: { min: 20 } # a mineral
    fraction: [0.3, 0.65] # more no longer flows
    exclude_elements: [Be]
cost:
  # The resin surrounds every grain, which is the lower bound's microstructure. At this contrast,
  # the default estimate, halfway between the bounds, would be dozens of times too high.
  mixing_param: 0
  weight_conc_factor: 0.01
