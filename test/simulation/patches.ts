/** Replaces properties for a while. Unlike a spy it records nothing, which matters over millions of calls. */
export class Patches {
  undoings = [];

  /** `make` gets the present value. */
  replace(object, key, make) {
    const before = Object.getOwnPropertyDescriptor(object, key);
    if (object[key] === undefined) throw new Error(`There is no ${key} to replace.`);
    Object.defineProperty(object, key, {
      value: make(object[key]),
      configurable: true,
      writable: true,
      enumerable: before?.enumerable,
    });
    this.undoings.push(() => (before ? Object.defineProperty(object, key, before) : delete object[key]));
  }

  /** Calls `watch` before each call of a method. */
  watch(type, method, watch) {
    this.replace(
      type.prototype,
      method,
      (real) =>
        function (...parameters) {
          watch(...parameters);
          return real.apply(this, parameters);
        },
    );
  }

  undo() {
    for (const undo of this.undoings.splice(0).reverse()) undo();
  }
}
