/** Bad input, or a request that was declined on its merits. `field` is the path of the option at fault. */
export class TankFitError extends Error {
  constructor(
    readonly kind: 'input' | 'refused',
    readonly field: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(`${field}: ${message}`, options);
    this.name = 'TankFitError';
  }
}
