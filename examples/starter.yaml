# Check this problem with `hsmix run FILE --dry-run`, and solve it with `hsmix run FILE`.

# What the composite should achieve: a number, or {value | min | max | min and max, weight}.
# Others: bulk_modulus, shear_modulus, thermal_conductivity, electrical_conductivity, e_total, n.
targets:
  youngs_modulus: { min: 150 GPa }
  density: { max: 3.0 g/cm3, weight: 2 }

# From 2 to 10 phases, or just a count, as in `phases: 3`.
phases:
  - name: matrix
    material: aluminium # fixed: an id or name from `hsmix catalog search`
  - name: filler # free: the search chooses it
    bounds: { shear_modulus: [100, 500] }
    fraction: [0.1, 0.5] # by volume; or one number
    exclude_elements: [Be, rare-earth]
  # - name: pores                # fixed: your own values
  #   properties: {bulk_modulus: 0, shear_modulus: 0, density: 0}
  #   fraction: 0.02

# The rest is optional. These are the defaults.
cost:
  mixing_param: 0.5 # the estimate: 0 is the lower bound, and 1 the upper
  weight_conc_factor: 0.1 # what uneven load between the phases costs
ga:
  seed: 1
match:
  catalog: [builtin] # or mp for the Materials Project, or your own files
  search: auto # or exhaustive, evolve, near, off
  top: 10
  step: 0.01 # fractions are multiples of this
