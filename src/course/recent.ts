/** Keeps the values that were used last, as long as their weights together stay within `capacity`. */
export class Recent<V> {
  /** In order of use, the oldest first. */
  private readonly entries = new Map<string, { readonly value: V; readonly weight: number }>();
  private total = 0;

  constructor(private readonly capacity: number) {}

  get(key: string): V | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  /** The newest value stays, however heavy it is. */
  keep(key: string, value: V, weight = 1): V {
    this.forget(key);
    for (const oldest of this.entries.keys()) {
      if (this.total + weight <= this.capacity) break;
      this.forget(oldest);
    }
    this.entries.set(key, { value, weight });
    this.total += weight;
    return value;
  }

  private forget(key: string): void {
    this.total -= this.entries.get(key)?.weight ?? 0;
    this.entries.delete(key);
  }
}
