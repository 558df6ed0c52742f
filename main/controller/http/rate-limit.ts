const MOST_ADDRESSES = 1024;

interface Bucket {
  tokens: number;
  atMs: number;
}

/** A token bucket for each address. It runs on real time, whatever the speed of a simulated tank. */
export class RateLimit {
  private readonly buckets = new Map<string, Bucket>();

  constructor(
    private readonly burst: number,
    private readonly perSecond: number,
    private readonly nowMs: () => number = () => performance.now(),
  ) {}

  allows(address: string): boolean {
    return this.tokensOf(address) >= 1;
  }

  spend(address: string): void {
    const tokens = this.tokensOf(address) - 1;
    // Inserting anew keeps the map in order of last use, so the first key is the one to forget.
    this.buckets.delete(address);
    this.buckets.set(address, { tokens, atMs: this.nowMs() });
    if (this.buckets.size > MOST_ADDRESSES) this.buckets.delete(this.buckets.keys().next().value ?? address);
  }

  private tokensOf(address: string): number {
    const bucket = this.buckets.get(address);
    if (!bucket) return this.burst;
    return Math.min(this.burst, bucket.tokens + ((this.nowMs() - bucket.atMs) / 1000) * this.perSecond);
  }
}
