/** Offsets into the record of a body that takes sub-steps. Masses and forces are over the fluid's density. */
export const ContactBody = {
  position: 0,
  /** The rotation vector since the start of the stage. */
  rotation: 3,
  velocity: 6,
  spin: 9,
  /** Force and torque. */
  force: 12,
  /** Without contact. */
  acceleration: 18,
  radius: 24,
  /** −1 − face for a wall. */
  id: 25,
  mobility: 26,
  /** The part of the force and torque that films hold from one sub-step to the next. */
  heldForce: 62,
  /** Of all films, since the start of the stage. */
  filmImpulse: 68,
  /** The largest acceleration per unit force, and per unit torque. */
  maxMobility: 74,
  /** Six numbers for the stiff films' own use. */
  trial: 76,
  /** 1 for a wall or an obstacle, which joins no two stiff films. */
  isAnchor: 82,
  /** How fast turning moved its surface in the last drift, at most. */
  turningSpeed: 83,
  length: 84,
} as const;
