export const CONTACT_MODELS = ["soft-sphere", "repulsion", "constraint"] as const;

export interface ContactSettings {
  model: (typeof CONTACT_MODELS)[number];
  /** The dry coefficient of normal restitution. */
  restitution: number;
  /** Coulomb's coefficient. */
  friction: number;
  lubrication: boolean;
}
