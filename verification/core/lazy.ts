// Members that are large and seldom needed.

/** Gives the object members that are made when first read. To spread the object reads them all. */
export function withLazy<T extends object, L extends object>(object: T, makers: { [K in keyof L]: () => L[K] }): T & L {
  for (const key of Object.keys(makers) as (keyof L)[]) {
    const set = (value: unknown): void => {
      Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
    };
    const get = (): unknown => {
      const value = makers[key]();
      set(value);
      return value;
    };
    Object.defineProperty(object, key, { get, set, enumerable: true, configurable: true });
  }
  return object as T & L;
}

/** Whether a lazy member has yet to be made. */
export const isPending = <T extends object>(object: T, key: keyof T): boolean =>
  Object.getOwnPropertyDescriptor(object, key)?.get !== undefined;
