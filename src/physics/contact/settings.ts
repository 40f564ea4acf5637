export const CONTACT_MODELS = ["soft-sphere", "repulsion", "constraint"] as const;

export interface ContactSettings {
  model: (typeof CONTACT_MODELS)[number];
  /** The dry coefficient of normal restitution. */
  restitution: number;
  /** Coulomb's coefficient. Only soft spheres have friction. */
  friction: number;
  lubrication: boolean;
  /** Films have only the leading term of squeezing, and a cap. */
  squeezeOnly?: boolean;
  /** The gap, over the smaller radius, below which a film resists no harder. */
  roughness: number;
  /** The repulsion is stiffness · (range − gap)². Silt chooses either if it is not given. */
  range?: number;
  stiffness?: number;
}
