/**
 * Throws unless the resource fits its schema. The package's validators let unknown fields pass, so this also
 * watches which fields they read: one that they never look at is not in the schema.
 */
export async function validateStrictly(resource) {
  const { [resource.kind]: Model } = await import(/* @vite-ignore */ `kubernetes-models/${resource.apiVersion}`);
  if (!Model) throw new Error(`${resource.apiVersion} has no ${resource.kind}`);
  const unread = new Set();
  const watch = (value, path) => {
    if (typeof value !== "object" || value === null) return value;
    const copy = Array.isArray(value) ? [] : {};
    for (const [key, child] of Object.entries(value)) {
      unread.add(`${path}.${key}`);
      copy[key] = watch(child, `${path}.${key}`);
    }
    return new Proxy(copy, {
      get(target, key) {
        unread.delete(`${path}.${String(key)}`);
        return target[key];
      },
    });
  };
  Model.prototype.validate.call(watch(resource, resource.kind));
  if (unread.size > 0) throw new Error(`unknown field ${[...unread].join(", ")}`);
}
