/** What contact needs to know of the fluid's part in the bodies' motion. Arrays go by id. */
export interface FluidResponse {
  /** (M + added)⁻¹ for each body, zero where its motion is given. */
  readonly mobilities: Float64Array;
  /** dW/dt without contact, for each body. */
  readonly accelerations: Float64Array;
  /** The mass that a contact has to move, over the fluid's density. Infinite unless the body is free. */
  readonly masses: Float64Array;
  /** A film is fluid too. Counts a multiple of the six numbers at values[at] in the load; contact has let them act. */
  addFilmImpulse(id: number, values: Float64Array, at: number, factor: number): void;
}
