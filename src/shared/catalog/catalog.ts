export interface Material {
  /** Unique within a catalog. */
  material_id: string;
  name: string;
  formula?: string;
  /** Missing when they are not known. */
  elements?: string[];
  /** Only the known values, in the property table's units, with all four moduli where two are. */
  properties: Record<string, number>;
}

/** Where materials came from. It goes into result.json, so it holds no folder, host or clock time. */
export interface CatalogSource {
  /** `builtin`, `mp`, or a file's name without its folder. */
  name: string;
  sha256: string;
  rows: number;
  /** The credit, licence or caveat that must be shown wherever its values are. */
  credit?: string;
}

export interface Catalog {
  sources: CatalogSource[];
  materials: Material[];
}

/** `builtin`, `mp`, the path of a file, or a file with advice on how to read it. */
export type CatalogRef = string | CatalogFile;

export interface CatalogFile {
  file: string;
}
