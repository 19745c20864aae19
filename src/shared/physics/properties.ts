/** How a property mixes. `square` is conductive on the square; `none` only describes a material. */
export type Rule = 'bulk' | 'shear' | 'derived' | 'conductive' | 'square' | 'linear' | 'none';

export interface Property {
  name: string;
  label: string;
  unit: string;
  rule: Rule;
  /** Whether a theorem covers its bounds. */
  rigorous: boolean;
  /** Other names that it goes by in tables and problem files. */
  spellings: string[];
}

/** A property that a problem file adds. */
export interface OwnProperty {
  rule: 'linear' | 'conductive';
  unit: string;
  label?: string;
}

/** Any value is 0 or has a size within this range, so that no sum or product in a bound overflows. */
export const VALUE_SIZE = { min: 1e-30, max: 1e30 };

type Row = [
  name: string,
  label: string,
  unit: string,
  rule: Rule,
  rigorous: boolean,
  spellings: string[],
];

// biome-ignore format: one row for each property
const ROWS: Row[] = [
  ['density', 'Density', 'g/cm³', 'linear', true, ['rho']],
  ['bulk_modulus', 'Bulk modulus', 'GPa', 'bulk', true, ['K_VRH']],
  ['shear_modulus', 'Shear modulus', 'GPa', 'shear', true, ['G_VRH']],
  ['youngs_modulus', "Young's modulus", 'GPa', 'derived', true, ['elastic_modulus']],
  ['poisson_ratio', "Poisson's ratio", '', 'none', false, ['nu']],
  ['universal_anisotropy', 'Elastic anisotropy', '', 'conductive', false, ['elastic_anisotropy']],
  ['thermal_conductivity', 'Thermal conductivity', 'W/(m·K)', 'conductive', true, []],
  ['electrical_conductivity', 'Electrical conductivity', 'S/m', 'conductive', true, []],
  ['therm_cond_300k_low_doping', 'Electronic thermal conductivity', 'W/(m·K)', 'conductive', true, []],
  ['elec_cond_300k_low_doping', 'Doped electrical conductivity', 'S/m', 'conductive', true, []],
  ['e_total', 'Relative permittivity', '', 'conductive', true, ['permittivity', 'dielectric_constant']],
  ['e_electronic', 'Electronic permittivity', '', 'conductive', true, []],
  ['e_ionic', 'Ionic permittivity', '', 'conductive', false, []],
  ['n', 'Refractive index', '', 'square', true, ['refractive_index']],
  ['e_ij_max', 'Piezoelectric modulus', 'C/m²', 'conductive', false, []],
  ['total_magnetization', 'Magnetization per cell', 'μB', 'conductive', false, []],
  ['total_magnetization_normalized_vol', 'Magnetization', 'μB/Å³', 'linear', true, []],
  ['band_gap', 'Band gap', 'eV', 'none', false, []],
  ['energy_above_hull', 'Energy above hull', 'eV/atom', 'none', false, ['e_above_hull']],
];

export const PROPERTIES: readonly Property[] = ROWS.map(
  ([name, label, unit, rule, rigorous, spellings]) => ({
    name,
    label,
    unit,
    rule,
    rigorous,
    spellings,
  }),
);

/** The built-in properties and a problem's own, by name. */
export function propertyTable(own: Record<string, OwnProperty> = {}): Map<string, Property> {
  const added = Object.entries(own).map(([name, { rule, unit, label = name }]): Property => {
    return { name, label, unit, rule, rigorous: true, spellings: [] };
  });
  return new Map([...PROPERTIES, ...added].map((property) => [property.name, property]));
}
